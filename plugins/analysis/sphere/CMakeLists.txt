# Calculus on spheres, shared by the horizon and wave plugins.
find_package(Boost 1.74 REQUIRED)

add_library(folia_sphere STATIC
  geometry.cpp grid_slice.cpp harmonics.cpp horizon_record.cpp patch.cpp shape.cpp
  special_functions.cpp sphere_grid.cpp)
target_include_directories(folia_sphere PUBLIC ..)
target_link_libraries(folia_sphere PUBLIC Folia::sdk PRIVATE Boost::boost)
# Eigen's vector sums round according to where the data lie, and all ranks must agree.
target_compile_definitions(folia_sphere INTERFACE EIGEN_DONT_VECTORIZE)
set_target_properties(folia_sphere PROPERTIES UNITY_BUILD ON
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
# GCC vectorises the transforms only at this level.
set_source_files_properties(harmonics.cpp PROPERTIES COMPILE_OPTIONS -O3)
