// One RK4 stage of one level. Each row goes from rates to its completed new state while it is in
// the cache, so a stage passes over memory once.
#pragma once

#include <span>

#include "mesh/runge_kutta.hpp"
#include "stage/batch_calls.hpp"
#include "stage/matter_rates.hpp"

namespace folia::core {

// The third stage overwrites the start, which is not needed after it, and the last one the sum.
inline constexpr std::array stage_inputs{Copy::state, Copy::first_stage, Copy::second_stage,
                                         Copy::state};
inline constexpr std::array stage_outputs{Copy::first_stage, Copy::second_stage, Copy::state,
                                          Copy::sum};

struct Stage {
  const Level& level;
  int number;
  double time;  // of the start of the step
  // Towards the coarser level and towards the finer one.
  std::array<std::span<const FluxRegister>, 2> registers;
};

class StageRunner {
 public:
  // Keeps both references.
  StageRunner(const Physics& physics, ThreadErrors& errors);

  // Needs the ghosts of the stage's input about these tiles, and sets their cells of its output.
  void run(const Stage& stage, std::span<const BlockPart> tiles);
  // What the plugins have counted on this rank since the last call.
  std::vector<std::int64_t> collect_counts();

 private:
  // Neighbouring rows in one plane of a block, with x ranges for the Einstein cells and for all
  // that is evolved.
  struct Rows {
    std::size_t block;
    Box inner, all;
    View buffer;  // counted from inner.lo

    Rows part(int from, int to) const {
      return {block, inner.with(1, from, to), all.with(1, from, to),
              buffer.at(0, from - inner.lo[1])};
    }
  };

  void run_tile(const Stage& stage, const BlockPart& tile);
  void run_rows(const Stage& stage, const Rows& rows, const View& stress_energy);
  // These take one row.
  void finish(const Stage& stage, const Rows& row);
  bool update(const Stage& stage, const Rows& row) const;
  void report_non_finite(const Stage& stage, const Rows& row);
  void report(const Stage& stage, const Index& cell, const std::string& what);

  const Physics& physics_;
  ThreadErrors& errors_;
  const Instance& formulation_;
  const Instance* boundary_ = nullptr;  // a periodic grid has none
  std::vector<const Instance*> sources_;
  PluginCompletion completion_;
  int components_;
  // Rows share the loads of their stencils. The wider those are, the more that outweighs the cache
  // that the rows' rates take.
  int rows_at_once_;
  std::vector<int> evolved_;
  PerThread<TileServer> servers_;
  PerThread<MatterRates> matter_;
  PerThread<Counters> counters_;
};

}  // namespace folia::core
