folia_add_plugin(punctures punctures.cpp)
