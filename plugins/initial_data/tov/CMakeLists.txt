find_package(Boost 1.74 REQUIRED)
folia_add_plugin(tov barotrope.cpp f_mode.cpp numerics.cpp star.cpp tov.cpp)
target_link_libraries(tov PRIVATE Boost::headers)
