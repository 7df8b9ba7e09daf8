folia_add_plugin(maxwell maxwell.cpp)
