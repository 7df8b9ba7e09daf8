folia_add_plugin(noise noise.cpp)
