folia_add_plugin(valencia high_order_fluxes.cpp hot_matter.cpp initial_state.cpp isentropes.cpp
  ppm_fluxes.cpp recovery.cpp sources.cpp valencia.cpp)
# Fused multiply-adds would round the two sides of a face differently and break mirror symmetry.
target_compile_options(valencia PRIVATE -ffp-contract=off)
