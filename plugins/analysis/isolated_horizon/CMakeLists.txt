find_package(Eigen3 3.4 REQUIRED NO_MODULE)

add_library(folia_horizon_spin STATIC spin.cpp)
target_link_libraries(folia_horizon_spin PUBLIC folia_sphere PRIVATE Eigen3::Eigen)
set_target_properties(folia_horizon_spin PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

folia_add_plugin(isolated_horizon isolated_horizon.cpp)
target_link_libraries(isolated_horizon PRIVATE folia_horizon_spin)
