cmake_minimum_required(VERSION 3.20)
project(bssn LANGUAGES CXX)
find_package(Folia REQUIRED)
folia_add_plugin(bssn bssn.cpp)
