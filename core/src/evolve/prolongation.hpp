// Fills parts of a fine level from the coarse one, at any time within the coarse step.
#pragma once

#include <vector>

#include "evolve/level.hpp"
#include "evolve/runge_kutta.hpp"

namespace folia::core {

// Keeps a patch of coarse cells under each part, a cell's components side by side, so that one
// vectorised rule serves all three axes and thin slabs of any orientation.
class Prolongation {
 public:
  // The start of the coarse step, and its partial sum after each stage.
  static constexpr int snapshots_in_a_step = 1 + rk4::stages;

  // `parts` lists those of all ranks.
  Prolongation(Context& context, const Level& coarse, const Level& fine,
               const std::vector<BlockPart>& parts, int snapshots);

  // Collective.
  void take_snapshot(int snapshot, const std::vector<Cells>& coarse);
  // The start of the step needs snapshot 0 alone.
  void fill(const std::vector<Cells>& fine, const rk4::Blend& blend = {});

  // Of the patch under a part, for one snapshot.
  static std::size_t patch_doubles(const Physics& physics, const Box& part);

 private:
  // The components that share one Pack of a patch's cell.
  struct Bundle {
    bool conserved;
    std::vector<int> components;
  };
  struct Chunk {
    std::size_t patch, block;
    Box box;
  };

  static std::vector<Bundle> bundles_of(const Physics& physics);
  void blend_in_time(const Chunk& chunk, std::size_t bundle, const rk4::Blend& blend,
                     const Box& box, Pack* result) const;
  void fill_chunk(const Chunk& chunk, const Cells& fine, const rk4::Blend& blend);

  Context& context_;
  std::vector<Bundle> bundles_;
  std::vector<Buffer> memory_;
  std::vector<std::vector<Cells>> patches_;  // [snapshot][part]
  std::vector<Chunk> chunks_;
  Transfer gather_;
};

}  // namespace folia::core
