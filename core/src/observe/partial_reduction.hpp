// What all reductions share: a thread's part of the result, and the walk over the finest data.
#pragma once

#include <limits>

#include "grid/step_count.hpp"
#include "mesh/hierarchy.hpp"
#include "observe/exact_sum.hpp"
#include "observe/selection.hpp"

namespace folia::core {

struct Partial {
  ExactSum sum, volume;  // in cells of level 0
  double highest = -std::numeric_limits<double>::infinity(), negated_lowest = highest;

  void add(int operation, double value, double cell_volume) {
    if (operation == FOLIA_INTEGRAL) return sum.add(value * cell_volume);
    if (operation == FOLIA_L2_NORM) return sum.add(value * value * cell_volume);
    if (std::isnan(value)) sum.add(value);
    highest = std::max(highest, value);
    negated_lowest = std::max(negated_lowest, -value);
  }
  void add(const Partial& other) {
    sum.add(other.sum);
    volume.add(other.volume);
    highest = std::max(highest, other.highest);
    negated_lowest = std::max(negated_lowest, other.negated_lowest);
  }
  void add_all_ranks() {
    sum.add_all_ranks();
    volume.add_all_ranks();
    std::array extrema{highest, negated_lowest};
    ranks::maximum(extrema);
    // Adding zero drops the sign of a zero, which would depend on the order.
    highest = extrema[0] + 0.0;
    negated_lowest = extrema[1];
  }
};

// Collective. Calls visit(level, box, views) on all threads, for this rank's cells that no finer
// level covers.
template <class Visit>
void for_each_visible_box(const Hierarchy& hierarchy, PerThread<TileServer>& servers,
                          const Selection& selection, const StepCount& steps, const Visit& visit) {
  // Small enough for a plugin's ADM variables and derived fields to stay in the L2 cache.
  constexpr Index largest_box{64, 8, 8};
  ThreadErrors errors;
  PerThread<std::vector<View>> views;
  for (int number = 0; number < hierarchy.size(); ++number) {
    const Level& level = hierarchy.level(number);
    const double time = double(steps.steps_of(number)) * level.time_step;
    std::vector<BlockPart> parts;
    for (const std::size_t block : level.blocks)
      for (const Box& visible : subtract(level.layout.interiors[block].box, level.covered))
        for (const Box& box : split(visible, largest_box)) parts.push_back({block, box});
    parallel_for(parts.size(), errors, [&](std::size_t n) {
      TileServer& server = servers.mine();
      server.move_to(tile_setting(level, parts[n].block, time), parts[n].box);
      selection.evaluate(server, views.mine());
      visit(level, parts[n].box, views.mine());
    });
  }
  errors.raise();
}

// Adds `copies` times what has crossed between levels that are not at one time, which is in their
// flux registers.
inline void add_pending_fluxes(const Hierarchy& hierarchy, const StepCount& steps, int conserved,
                               double copies, ExactSum& sum) {
  for (int coarse = 0; coarse < steps.level(); ++coarse)
    hierarchy.coupling(coarse + 1).refluxing.for_each_pending(conserved, [&](double term) {
      sum.add(copies * std::ldexp(term, -3 * coarse));
    });
}

// Counted with their signs, so that those of an odd component cancel.
inline double signed_images(const Domain& domain, const Component& component) {
  double images = 0;
  for (const Signs& signs : domain.symmetries()) images += sign_under(signs, component.parity);
  return images;
}

}  // namespace folia::core
