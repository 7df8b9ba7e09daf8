// What the process has to work with.
#pragma once

#include <cstdint>
#include <vector>

namespace folia::core {

// A rank's share of the processors that it may use, each being divided among the ranks of the node
// that may use it. At least 1.
int share_of_processors(const std::vector<int>& own, const std::vector<int>& of_all_on_node);

// Sets the number of threads, unless OMP_NUM_THREADS does. Collective; call it before any plugin is
// created.
void choose_threads();
int thread_count();

// The least of the node's memory and its control group's limit.
double node_memory_bytes();
// What `ulimit -v` and `ulimit -d` leave this process.
double process_memory_bytes();
std::int64_t peak_resident_bytes();

}  // namespace folia::core
