folia_add_plugin(shock_tube shock_tube.cpp)
