# Cheap physics with exact answers, for testing the grid itself.
set(FOLIA_PLUGIN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/lib)
foreach(toy toy_dust toy_orbit toy_runner toy_solved toy_sound toy_wave)
  folia_add_plugin(${toy} toys/${toy}.cpp)
endforeach()
folia_add_plugin(toy_composition toys/toy_composition.cpp)
foreach(toy toy_electrovacuum toy_probe)
  folia_add_plugin(${toy} toys/${toy}.cpp)
  target_compile_options(${toy} PRIVATE ${FOLIA_COLD_CODE})
endforeach()
folia_add_plugin(toy_shell toys/toy_shell.cpp)
folia_add_plugin(toy_hot_states toys/toy_hot_states.cpp)

# In a folder of its own, since its kind comes from the environment.
set(FOLIA_PLUGIN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/lib/faulty)
folia_add_plugin(faulty toys/faulty.cpp)
target_compile_options(faulty PRIVATE -O0)
folia_add_plugin(faulty_rates toys/faulty_rates.cpp)
target_compile_options(faulty_rates PRIVATE -O0)
