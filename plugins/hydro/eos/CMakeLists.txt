folia_add_plugin(ideal_gas ideal_gas.cpp)
folia_add_plugin(polytrope polytrope.cpp)
