add_library(folia_sdk INTERFACE)
add_library(Folia::sdk ALIAS folia_sdk)
target_include_directories(folia_sdk INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_compile_features(folia_sdk INTERFACE cxx_std_20)
target_compile_options(folia_sdk INTERFACE -fno-math-errno -Wno-psabi)

find_package(Boost 1.74 REQUIRED COMPONENTS filesystem)
find_package(fmt REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(nlohmann_json REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(spdlog REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  set_source_files_properties(src/base/processor_guard.cpp PROPERTIES
    COMPILE_OPTIONS "-march=x86-64;-mno-sse3;-mno-bmi;-mno-bmi2;-mno-lzcnt;-mno-movbe")
endif()
if(FOLIA_PORTABLE)
  include(KernelLibrary)
  if(FOLIA_KERNEL_LEVEL)
    return()
  endif()
  list(REMOVE_ITEM sources ${kernel_sources})
endif()
add_library(folia_core STATIC ${sources})
target_include_directories(folia_core PUBLIC src)
target_compile_definitions(folia_core PRIVATE FOLIA_VERSION="${PROJECT_VERSION}")
# A loop's vector body and its remainder must round alike, or results would depend on the ranks.
target_compile_options(folia_core PRIVATE -ffp-contract=off)
target_link_libraries(folia_core
  PUBLIC Folia::sdk fmt::fmt nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX
  PRIVATE Boost::filesystem HDF5::HDF5 MPI::MPI_CXX spdlog::spdlog ZLIB::ZLIB ${CMAKE_DL_LIBS})
if(FOLIA_PORTABLE)
  target_link_libraries(folia_core PUBLIC folia_kernels)
endif()

# Most of the compile time goes on shared headers, so each folder is compiled as one unit.
set_target_properties(folia_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
# These run once.
foreach(group description plugins run)
  set_source_files_properties(
    ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/folia_core.dir/Unity/unity_${group}_cxx.cxx
    PROPERTIES COMPILE_OPTIONS ${FOLIA_COLD_CODE})
endforeach()
