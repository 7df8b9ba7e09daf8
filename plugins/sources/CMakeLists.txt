folia_add_plugin(cooling cooling.cpp)
