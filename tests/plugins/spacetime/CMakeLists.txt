folia_add_test(spacetime formulations_test.cpp stencil_test.cpp)
target_link_libraries(test_spacetime PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(test_spacetime bssnok ccz4 constant constraints inverse_lapse mean_lapse z4c)
