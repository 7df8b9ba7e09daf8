// Shows a moment to the observing plugins, and serves their requests.
#pragma once

#include <cstdint>
#include <vector>

#include "evolve/hierarchy.hpp"
#include "observe/records.hpp"

namespace folia::core {

struct Observation {
  Context& context;
  const Hierarchy& hierarchy;
  Records& records;
  std::vector<double> seconds;  // spent in each of Physics::instances

  // Collective.
  void run(double time, std::int64_t iteration, int level, bool series_due);
};

}  // namespace folia::core
