find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(folia ${sources})
target_compile_definitions(folia PRIVATE FOLIA_VERSION="${PROJECT_VERSION}")
target_link_libraries(folia PRIVATE folia_core CLI11::CLI11)
# Optimising CLI11 would take longer than all the command lines that it will ever read.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
