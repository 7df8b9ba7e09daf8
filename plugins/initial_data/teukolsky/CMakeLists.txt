folia_add_plugin(teukolsky teukolsky.cpp)
