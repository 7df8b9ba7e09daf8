find_package(benchmark REQUIRED)
add_executable(folia_benchmarks kernels.cpp machine.cpp)
target_compile_definitions(folia_benchmarks PRIVATE FOLIA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(folia_benchmarks PRIVATE folia_core benchmark::benchmark_main)
