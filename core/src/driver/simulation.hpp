// A grid with its physics, advancing in time. All members that are not accessors are collective,
// and throw the same error on every rank.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "folia/view.hpp"
#include "grid/box.hpp"
#include "grid/grid_spec.hpp"
#include "observe/records.hpp"
#include "plugins/physics.hpp"

namespace folia::core {

// One rank's share of one box of a level.
struct BlockData {
  Box interior;
  Box owned;    // with the cells beyond a radiative boundary, which are evolved as well
  View stored;  // Physics::stored, counted from owned.lo
};

// With Records and the blocks' owned cells, all that a restart needs.
struct Progress {
  std::int64_t iteration = 0;     // whole steps of level 0
  std::int64_t cell_updates = 0;  // on all ranks
  std::vector<Boxes> levels;      // whatever the number of ranks
};

// A run goes: start or resume; then observe and step in turn. A checkpoint taken between a step and
// its observation resumes bit for bit.
class Simulation {
 public:
  // Keeps references to `physics` and `records`, and allocates no fields yet.
  Simulation(const GridSpec& spec, const Physics& physics, Records& records);
  ~Simulation();
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  void start();
  // `read` fills a block's owned cells, without communicating. Restore the records first.
  void resume(const Progress& progress,
              const std::function<void(int level, const BlockData&)>& read);
  void observe(bool series_due);
  // Regrids if the regions have changed, then takes one step of level 0.
  void step();

  double time() const;
  const Progress& progress() const;
  std::vector<BlockData> blocks(int level) const;
  // Seconds that this rank has spent, by activity.
  std::map<std::string, double> timers() const;

  // Stored, ADM or derived components on a box within the interior of one of this rank's blocks, as
  // [component][z][y][x]. Not collective.
  std::vector<double> sample(int level, const Box& box,
                             const std::vector<std::string>& names) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Every component that `sample` knows.
std::vector<Component> sampled_components(const Physics& physics);

}  // namespace folia::core
