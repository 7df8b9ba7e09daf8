# The part of the core whose speed depends on the instruction set, as a shared library that a
# portable build makes once for each level. Included from core/.
file(GLOB kernel_sources CONFIGURE_DEPENDS
  src/base/*.cpp src/grid/*.cpp src/mesh/*.cpp src/stage/*.cpp src/observe/*.cpp src/driver/*.cpp
  src/plugins/initial_rows.cpp src/plugins/physics.cpp)
add_library(folia_kernels SHARED ${kernel_sources})
target_include_directories(folia_kernels PRIVATE src)
# Calls within the library must reach its own code, and not the executable's baseline copy.
target_compile_options(folia_kernels PRIVATE -ffp-contract=off -fno-semantic-interposition)
target_link_options(folia_kernels PRIVATE LINKER:-Bsymbolic-functions LINKER:--no-undefined)
target_link_libraries(folia_kernels PRIVATE
  Folia::sdk fmt::fmt MPI::MPI_CXX OpenMP::OpenMP_CXX spdlog::spdlog)
set_target_properties(folia_kernels PROPERTIES
  UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 VISIBILITY_INLINES_HIDDEN ON
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/folia)

if(FOLIA_KERNEL_LEVEL)
  target_compile_definitions(folia_kernels PRIVATE FOLIA_KERNEL_LEVEL="${FOLIA_KERNEL_LEVEL}")
  set_target_properties(folia_kernels PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${FOLIA_LIBRARY_FOLDER}/glibc-hwcaps/${FOLIA_KERNEL_LEVEL})
endif()
