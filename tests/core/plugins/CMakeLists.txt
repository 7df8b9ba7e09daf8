# In a folder of its own, since it is a valid plugin only once a test has copied and renamed it.
set(FOLIA_PLUGIN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/lib/stand_in)
folia_add_plugin(stand_in stand_in.c)
target_compile_definitions(stand_in PRIVATE _GNU_SOURCE)
target_link_libraries(stand_in PRIVATE ${CMAKE_DL_LIBS})
