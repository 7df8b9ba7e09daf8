folia_add_plugin(psi4 multipoles.cpp psi4.cpp resolution_watch.cpp weyl.cpp)
target_link_libraries(psi4 PRIVATE folia_sphere)
set_target_properties(psi4 PROPERTIES UNITY_BUILD ON)
