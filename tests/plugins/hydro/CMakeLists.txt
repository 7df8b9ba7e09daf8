folia_add_test(hydro eos_test.cpp flux_test.cpp isentropes_test.cpp reconstruction_test.cpp
  recovery_test.cpp sensors_test.cpp sources_test.cpp star_test.cpp)
# The plugins' compiled kernels, less the files that hold their entry points.
foreach(plugin tov valencia)
  target_link_libraries(test_hydro PRIVATE
    "$<FILTER:$<TARGET_OBJECTS:${plugin}>,EXCLUDE,/${plugin}\\.cpp>")
  add_dependencies(test_hydro ${plugin})
endforeach()
target_link_libraries(test_hydro PRIVATE folia_star)
