folia_add_plugin(constraints constraints.cpp)
