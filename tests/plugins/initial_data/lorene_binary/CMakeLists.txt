if(TARGET lorene_import)
  folia_add_test(lorene_binary binary_test.cpp)
  target_link_libraries(test_lorene_binary PRIVATE lorene_import)
endif()
