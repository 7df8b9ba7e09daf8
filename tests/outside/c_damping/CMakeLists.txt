cmake_minimum_required(VERSION 3.20)
project(c_damping LANGUAGES C)
find_package(Folia REQUIRED)
folia_add_plugin(c_damping c_damping.c)
