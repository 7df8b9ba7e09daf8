folia_add_test(formulations formulations_test.cpp sdk_maths_test.cpp stencil_test.cpp)
target_link_libraries(test_formulations PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(test_formulations bssnok ccz4 constant constraints inverse_lapse mean_lapse z4c)
