folia_add_plugin(ideal_gas ideal_gas.cpp)
folia_add_plugin(polytrope polytrope.cpp)
folia_add_plugin(piecewise_polytrope piecewise_polytrope.cpp)
folia_add_plugin(tabulated table_file.cpp tabulated.cpp text_lines.cpp)
