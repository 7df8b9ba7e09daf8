cmake_minimum_required(VERSION 3.20)
project(@NAME@ LANGUAGES CXX)

# The hint is the Folia that wrote this project. -DFolia_ROOT=PREFIX chooses another.
find_package(Folia REQUIRED HINTS [==[@PREFIX@]==])

@PLUGINS@

enable_testing()
add_test(NAME verify COMMAND Folia::folia plugins --verify $<TARGET_FILE:@NAME@>)
add_test(NAME run COMMAND Folia::folia run ${PROJECT_SOURCE_DIR}/run.json
  --set plugin_path.0=$<TARGET_FILE_DIR:@NAME@> --overwrite)
