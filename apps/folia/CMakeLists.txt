find_package(CLI11 REQUIRED)

file(GLOB verify_sources CONFIGURE_DEPENDS verify/*.cpp)
add_library(folia_verify STATIC ${verify_sources})
target_link_libraries(folia_verify PRIVATE folia_core)
target_compile_options(folia_verify PRIVATE -O1)
set_target_properties(folia_verify PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(folia ${sources})
target_compile_definitions(folia PRIVATE FOLIA_VERSION="${PROJECT_VERSION}")
target_link_libraries(folia PRIVATE folia_verify folia_core CLI11::CLI11)
# Optimising CLI11 would take longer than all the command lines that it will ever read.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
