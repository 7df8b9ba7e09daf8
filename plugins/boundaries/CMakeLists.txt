folia_add_plugin(radiative radiative.cpp)
# Stored runs were made without fused multiply-adds in the layers, and resume with the same bits.
target_compile_options(radiative PRIVATE -ffp-contract=off)
folia_add_plugin(constraint_preserving constraint_preserving.cpp)
