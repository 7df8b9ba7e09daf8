folia_add_plugin(maxwell maxwell.cpp)
folia_add_plugin(passive_scalar passive_scalar.cpp)
