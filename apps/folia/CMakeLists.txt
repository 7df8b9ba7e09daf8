find_package(CLI11 REQUIRED)

file(GLOB verify_sources CONFIGURE_DEPENDS verify/*.cpp)
add_library(folia_verify STATIC ${verify_sources})
target_link_libraries(folia_verify PRIVATE folia_core)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(folia ${sources})
target_compile_definitions(folia PRIVATE FOLIA_VERSION="${PROJECT_VERSION}")
target_link_libraries(folia PRIVATE folia_verify folia_core CLI11::CLI11)

foreach(target IN ITEMS folia folia_verify)
  target_compile_options(${target} PRIVATE ${FOLIA_COLD_CODE})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endforeach()
# Optimising CLI11 would take longer than all the command lines that it will ever read.
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
