folia_add_plugin(kerr kerr.cpp)
