folia_add_plugin(fluid_mode fluid_mode.cpp)
folia_add_plugin(magnetic_dipole magnetic_dipole.cpp)
