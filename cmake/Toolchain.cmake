# Compiler settings for everything in this tree.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(FOLIA_PLUGIN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/folia/plugins)
# On a cluster, libraries lie where the loader would not look.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

find_program(FOLIA_CCACHE ccache)
foreach(language IN ITEMS C CXX)
  if(FOLIA_CCACHE AND NOT CMAKE_${language}_COMPILER_LAUNCHER)
    set(CMAKE_${language}_COMPILER_LAUNCHER ${FOLIA_CCACHE})
  endif()
endforeach()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-psabi)
if(FOLIA_KERNEL_LEVEL)
  add_compile_options(-march=${FOLIA_KERNEL_LEVEL} -mtune=generic)
elseif(FOLIA_NATIVE AND NOT FOLIA_PORTABLE)
  # GCC 12 tunes recent AMD cores as Zen 3, which avoids some fused multiply-adds.
  add_compile_options(-march=native -mtune=generic)
endif()
# For code that takes longer to compile than to run.
set(FOLIA_COLD_CODE -O1)
if(FOLIA_SANITIZE)
  set(FOLIA_COLD_CODE -Og)
  add_compile_options(-O1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  # Inline checks, and scopes on every small tensor, would make the build several times as long.
  add_compile_options(-fno-sanitize-address-use-after-scope
    $<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
  add_compile_definitions(FOLIA_POISON)
  add_link_options(-fsanitize=address,undefined)
endif()

# Adds each folder below the current one that has a CMakeLists.txt.
function(folia_add_subdirectories)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()
