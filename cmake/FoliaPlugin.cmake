# folia_add_plugin(NAME SOURCE...) builds the plugin NAME.so as the target NAME.
function(folia_add_plugin name)
  # One more source, in the plugin's language, records the instruction sets that it needs.
  set(needs ${CMAKE_BINARY_DIR}/folia_processor_needs.cpp)
  if(ARGN MATCHES "^([^;]*\\.[ch](;|$))+$")
    cmake_path(REPLACE_EXTENSION needs .c)
  endif()
  file(CONFIGURE OUTPUT ${needs} CONTENT "#include <folia/processor_needs.h>\n")
  set_source_files_properties(${needs} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

  add_library(${name} MODULE ${ARGN} ${needs})
  target_link_libraries(${name} PRIVATE Folia::sdk m)
  target_link_options(${name} PRIVATE LINKER:--no-undefined)
  set_target_properties(${name} PROPERTIES
    PREFIX ""
    C_VISIBILITY_PRESET hidden
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)
  if(FOLIA_PLUGIN_OUTPUT_DIRECTORY)
    set_target_properties(${name} PROPERTIES
      LIBRARY_OUTPUT_DIRECTORY ${FOLIA_PLUGIN_OUTPUT_DIRECTORY})
  endif()
endfunction()
