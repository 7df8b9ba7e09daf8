folia_add_plugin(gauge_wave gauge_wave.cpp)
folia_add_plugin(linear_wave linear_wave.cpp)
