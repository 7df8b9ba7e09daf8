// Shows the grid to the observing plugins, and serves their requests.
#pragma once

#include <cstdint>
#include <vector>

#include "mesh/hierarchy.hpp"
#include "observe/records.hpp"
#include "stage/tile_server.hpp"

namespace folia::core {

struct Observation {
  const Physics& physics;
  const Hierarchy& hierarchy;
  Records& records;
  PerThread<TileServer> servers{physics};
  std::vector<double> seconds{};  // spent in each of Physics::instances

  // Collective.
  void run(double time, std::int64_t iteration, int level, bool series_due);
};

}  // namespace folia::core
