find_package(GTest REQUIRED)

# folia_add_test(NAME SOURCE...) builds the GoogleTest program test_NAME. Its sources include headers
# of plugins and tests by their path from the project's root.
function(folia_add_test name)
  add_executable(test_${name} ${ARGN})
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(test_${name} PRIVATE
    FOLIA_SOURCE_DIR="${PROJECT_SOURCE_DIR}" FOLIA_PLUGIN_DIR="${FOLIA_PLUGIN_OUTPUT_DIRECTORY}")
  target_compile_options(test_${name} PRIVATE ${FOLIA_COLD_CODE})
  target_link_libraries(test_${name} PRIVATE Folia::sdk GTest::gtest_main)
  # The files of one program share their headers.
  set_target_properties(test_${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)
endfunction()

folia_add_subdirectories()

# What `make test-sanitized` needs. All of Folia would take too long to instrument.
add_custom_target(sanitized_programs)
add_dependencies(sanitized_programs folia test_description test_grid
  acoustic blank stand_in toy_dust toy_orbit toy_runner toy_wave
  ccz4 constant constraints ideal_gas noise radiative tov valencia)
