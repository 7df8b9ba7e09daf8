# A folder for each room. Several share a program, since each program takes long to compile.
function(folia_add_core_test name)
  list(TRANSFORM ARGN APPEND /*_test.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  folia_add_test(${name} ${sources})
  target_link_libraries(test_${name} PRIVATE folia_core rapidcheck)
  set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT RC_PARAMS=seed=2013)
endfunction()

find_package(rapidcheck REQUIRED)
folia_add_core_test(description options description)
target_compile_options(test_description PRIVATE -O0)
add_dependencies(test_description ccz4 constraints radiative tov z4c)
folia_add_core_test(grid base grid mesh observe driver)
folia_add_core_test(run io run)
target_compile_options(test_run PRIVATE -O0)

folia_add_subdirectories()
