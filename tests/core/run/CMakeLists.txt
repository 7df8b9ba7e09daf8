# What tests/system uses to run, kill and resume.
folia_add_plugin(acoustic acoustic.cpp)
folia_add_plugin(blank blank.cpp)
add_library(file_faults MODULE file_faults.c)
target_compile_options(file_faults PRIVATE -fno-sanitize=all)
target_link_options(file_faults PRIVATE -fno-sanitize=all)
set_target_properties(acoustic blank PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/lib)
set_target_properties(file_faults PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
