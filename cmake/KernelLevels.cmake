# A portable build is for baseline x86-64, and configures this project again for each higher level
# to build only what is vectorised. The dynamic loader picks the best libfolia_kernels.so from
# glibc-hwcaps/LEVEL, and that library picks its plugins from plugins/LEVEL.
if(FOLIA_KERNEL_LEVEL)
  set(FOLIA_PLUGIN_OUTPUT_DIRECTORY ${FOLIA_LIBRARY_FOLDER}/plugins/${FOLIA_KERNEL_LEVEL})
  foreach(folder IN ITEMS formulations gauges boundaries hydro sources analysis/constraints)
    add_subdirectory(plugins/${folder})
  endforeach()
  return()
endif()

if(NOT CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  return()
endif()

# The inner builds use the same compilers, flags and libraries.
get_cmake_property(variables CACHE_VARIABLES)
list(FILTER variables INCLUDE REGEX
  "^(CMAKE_(BUILD_TYPE|PREFIX_PATH|COMPILE_WARNING_AS_ERROR|(C|CXX)_(COMPILER|FLAGS)|.*_LINKER_FLAGS)|FOLIA_(PORTABLE|SANITIZE)|MPI_CXX_COMPILER|SLEEF_.*|ZIP_.*|.*_ROOT|(Boost|fmt|HDF5|nlohmann_json|spdlog)_DIR)$")
set(settings -DFOLIA_LIBRARY_FOLDER:PATH=${PROJECT_BINARY_DIR}/lib/folia)
foreach(variable IN LISTS variables)
  list(APPEND settings "-D${variable}:STRING=${${variable}}")
endforeach()

include(ExternalProject)
foreach(level IN ITEMS x86-64-v3 x86-64-v4)
  ExternalProject_Add(${level}
    SOURCE_DIR ${PROJECT_SOURCE_DIR}
    PREFIX levels
    BINARY_DIR levels/${level}
    CMAKE_CACHE_ARGS ${settings} -DFOLIA_KERNEL_LEVEL:STRING=${level}
    BUILD_ALWAYS ON
    USES_TERMINAL_BUILD ON
    INSTALL_COMMAND "")
  foreach(folder IN ITEMS glibc-hwcaps plugins)
    install(DIRECTORY ${PROJECT_BINARY_DIR}/lib/folia/${folder}/${level}
      DESTINATION lib/folia/${folder})
  endforeach()
endforeach()
