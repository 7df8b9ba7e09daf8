# Cheap physics with exact answers, for testing the grid itself.
set(FOLIA_PLUGIN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/lib)
foreach(toy toy_dust toy_orbit toy_wave)
  folia_add_plugin(${toy} toys/${toy}.cpp)
endforeach()
