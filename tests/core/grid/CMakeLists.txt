find_package(rapidcheck REQUIRED)
folia_add_test(grid box_test.cpp nesting_test.cpp transfer_test.cpp
  ../mesh/prolongation_rules_test.cpp ../mesh/runge_kutta_test.cpp
  ../observe/exact_sum_test.cpp ../observe/surfaces_test.cpp)
target_link_libraries(test_grid PRIVATE folia_core rapidcheck)
set_property(TEST grid APPEND PROPERTY ENVIRONMENT RC_PARAMS=seed=2013)
