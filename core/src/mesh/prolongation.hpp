// Fills parts of a fine level from the coarse one, at any time within the coarse step.
#pragma once

#include <vector>

#include "mesh/completion.hpp"
#include "mesh/level.hpp"
#include "mesh/runge_kutta.hpp"
#include "mesh/saved_array.hpp"

namespace folia::core {

// Keeps snapshots of the coarse cells under each slab, already refined across it, which halves what
// every fill must read. They are turned so that rows run along the slab and vectorise.
class Prolongation {
 public:
  // The start of the coarse step, and its partial sum after each stage.
  static constexpr int snapshots_in_a_step = 1 + rk4::stages;

  // `slabs` lists those of all ranks.
  Prolongation(const Domain& domain, const StoredComponents& components,
               const Completion& completion, const Level& coarse, const Level& fine,
               const std::vector<Slab>& slabs, int snapshots);

  // Collective.
  void take_snapshot(int snapshot, const std::vector<Cells>& coarse);
  // The start of the step needs snapshot 0 alone.
  void fill(const std::vector<Cells>& fine, ThreadErrors& errors, const rk4::Blend& blend = {});
  void append_snapshots(int fine_level, std::vector<SavedArray>& arrays) const;

  static std::size_t doubles_for(const Slab& slab, int evolved_components);

 private:
  // Its boxes and arrays are turned: the last axis is the slab's normal.
  struct Patch {
    std::size_t block;
    int normal;
    Box box;  // of each snapshot
    Array gathered;
    std::vector<Array> snapshots;
  };
  struct Chunk {
    std::size_t patch;
    Box box;
  };

  // Calls body(n, rule) for each evolved component, numbered as in `evolved_`. The rule
  // suits an array with this stride between components.
  template <class Body>
  void for_each_component(std::ptrdiff_t stride, const Body& body) const;
  void refine_across(const Chunk& layer, int snapshot) const;
  void blend_in_time(const Patch& patch, const rk4::Blend& blend, const Box& box,
                     const Cells& result) const;
  void fill_chunk(const Chunk& chunk, const Cells& fine, const rk4::Blend& blend);
  // From a `line` that is coarse along the row alone.
  void fill_row(const View& line, const Cells& fine, const Index& first, int cells, bool uncached);

  const Completion& completion_;
  int components_;
  std::vector<int> evolved_;  // the smooth components, then the conserved
  int smooth_count_ = 0;
  std::vector<int> to_carrier_;  // from each of those to its carrier among them, or 0
  std::vector<Patch> patches_;   // this rank's
  std::vector<Cells> gathered_;  // for each slab, not turned
  std::vector<Chunk> layers_, chunks_;
  Transfer gather_;
};

}  // namespace folia::core
