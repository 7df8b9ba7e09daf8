#include "evolve/prolongation.hpp"

#include "grid/nesting.hpp"

namespace folia::core {
namespace {

constexpr Index largest_chunk{16, 16, 16};
constexpr std::int64_t most_cells_in_a_chunk = 1024;

Box parents_with_stencils(const Box& fine) { return fine.coarsened().grown(prolongation_reach); }

// The two children of a coarse cell are mean - half_step and mean + half_step.
struct Children {
  Pack mean, half_step;
};

// The quartic through five cells, at a quarter of a cell to each side.
FOLIA_INLINE Children smooth_children(const Pack* u, std::ptrdiff_t step) {
  const Pack near_sum = u[step] + u[-step], far_sum = u[2 * step] + u[-2 * step];
  const Pack near_rise = u[step] - u[-step], far_rise = u[2 * step] - u[-2 * step];
  return {1890.0 / 2048 * u[0] + 84.0 / 2048 * near_sum - 5.0 / 2048 * far_sum,
          336.0 / 2048 * near_rise - 40.0 / 2048 * far_rise};
}

// A line with the monotonised central slope: conservative, and within the neighbours' range.
FOLIA_INLINE Children conserved_children(const Pack* u, std::ptrdiff_t step) {
  const Pack left = u[0] - u[-step], right = u[step] - u[0], central = 0.5 * (left + right);
  const Pack rising = max(min(2.0 * min(left, right), central), 0.0);
  const Pack falling = min(max(2.0 * max(left, right), central), 0.0);
  return {u[0], 0.25 * (rising + falling)};
}

// Refines one axis of a dense array over `box`, to the range that `fine` has along it.
template <auto children_of>
Box refine_axis(const Pack* from, const Box& box, int axis, const Box& fine, Pack* to) {
  std::ptrdiff_t inner = 1, outer = 1;
  for (int other = 0; other < 3; ++other) {
    if (other < axis) inner *= box.size(other);
    if (other > axis) outer *= box.size(other);
  }
  const int lo = fine.lo[axis], hi = fine.hi[axis];
  for (std::ptrdiff_t slab = 0; slab < outer; ++slab)
    for (int first_child = lo & ~1; first_child < hi; first_child += 2) {
      const Pack* parents =
          from + (slab * box.size(axis) + (first_child >> 1) - box.lo[axis]) * inner;
      const std::ptrdiff_t first = (slab * (hi - lo) + first_child - lo) * inner;
      for (std::ptrdiff_t n = 0; n < inner; ++n) {
        const Children children = children_of(parents + n, inner);
        if (first_child >= lo) to[first + n] = children.mean - children.half_step;
        if (first_child + 1 < hi) to[first + inner + n] = children.mean + children.half_step;
      }
    }
  return box.with(axis, lo, hi);
}

Boxes chunks_of(const Box& part) {
  Index largest = largest_chunk;
  if (std::min({part.size(0), part.size(1), part.size(2)}) * largest[0] * largest[1] >
      most_cells_in_a_chunk)
    largest = {16, 8, 8};
  return split(part, largest);
}

}  // namespace

std::vector<Prolongation::Bundle> Prolongation::bundles_of(const Physics& physics) {
  std::vector<Bundle> bundles;
  for (const bool conserved : {false, true})
    for (int c = 0, count = 0; c < std::ssize(physics.stored); ++c) {
      if (physics.stored[c].kind != (conserved ? FOLIA_CONSERVED : FOLIA_SMOOTH)) continue;
      if (count++ % lanes == 0) bundles.push_back({conserved, {}});
      bundles.back().components.push_back(c);
    }
  return bundles;
}

std::size_t Prolongation::patch_doubles(const Physics& physics, const Box& part) {
  return parents_with_stencils(part).cells() * bundles_of(physics).size() * lanes;
}

Prolongation::Prolongation(Context& context, const Level& coarse, const Level& fine,
                           const std::vector<BlockPart>& parts, int snapshots)
    : context_(context),
      bundles_(bundles_of(context.physics)),
      patches_(snapshots, std::vector<Cells>(parts.size())) {
  const std::ptrdiff_t cell = std::ssize(bundles_) * lanes;
  Pieces patch_pieces;
  for (std::size_t patch = 0; patch < parts.size(); ++patch) {
    const auto& [block, part] = parts[patch];
    const Box box = parents_with_stencils(part);
    patch_pieces.push_back({box, fine.layout.interiors[block].rank});
    if (patch_pieces.back().rank != ranks::self()) continue;
    for (std::vector<Cells>& snapshot : patches_) {
      const std::ptrdiff_t y = cell * box.size(0), z = y * box.size(1);
      snapshot[patch] = {memory_.emplace_back(z * box.size(2)).data(), box.lo, cell, y, z, 1};
    }
    for (const Box& chunk : chunks_of(part)) chunks_.push_back({patch, block, chunk});
  }
  std::vector<Channel> channels;
  for (int bundle = 0; bundle < std::ssize(bundles_); ++bundle)
    for (int lane = 0; const int c : bundles_[bundle].components)
      channels.push_back({c, bundle * lanes + lane++, context.physics.stored[c].parity});
  gather_ = Transfer(coarse.layout.owned, patch_pieces, context.domain.images(coarse.number()),
                     std::move(channels));
}

void Prolongation::take_snapshot(int snapshot, const std::vector<Cells>& coarse) {
  gather_.run(coarse, patches_[snapshot]);
}

void Prolongation::blend_in_time(const Chunk& chunk, std::size_t bundle, const rk4::Blend& blend,
                                 const Box& box, Pack* result) const {
  const auto for_each_cell = [&](const auto& value) {
    const Cells& start = patches_[0][chunk.patch];
    for_each_row(box, [&](int j, int k) {
      std::ptrdiff_t offset = start.at(box.lo[0], j, k) - start.first + bundle * lanes;
      for (int i = 0; i < box.size(0); ++i, offset += start.x) *result++ = value(offset);
    });
  };
  std::array<const double*, snapshots_in_a_step> sums{};
  for (std::size_t n = 0; n < patches_.size(); ++n) sums[n] = patches_[n][chunk.patch].first;

  if (blend.fraction == 0) {
    for_each_cell([&](std::ptrdiff_t at) { return load(sums[0] + at); });
  } else if (bundles_[bundle].conserved) {
    for_each_cell([&](std::ptrdiff_t at) {
      return (1 - blend.fraction) * load(sums[0] + at) + blend.fraction * load(sums.back() + at);
    });
  } else {
    for_each_cell([&, increments = blend.increments](std::ptrdiff_t at) {
      Pack change{};
      FOLIA_UNROLL
      for (int n = 0; n < rk4::stages; ++n)
        change += increments[n] * (load(sums[n + 1] + at) - load(sums[n] + at));
      return load(sums[0] + at) + change;
    });
  }
}

void Prolongation::fill_chunk(const Chunk& chunk, const Cells& fine, const rk4::Blend& blend) {
  Workspace& workspace = context_.workspaces.mine();
  const int cells = static_cast<int>(chunk.box.cells());
  const Box parents = parents_with_stencils(chunk.box);
  std::size_t largest_pass = 1;
  for (int axis = 0; axis < 3; ++axis)
    largest_pass *= std::max(parents.size(axis), chunk.box.size(axis));
  Pack* from = reinterpret_cast<Pack*>(workspace.temporary.at_least(2 * largest_pass * lanes));
  Pack* to = from + largest_pass;
  const View batch = workspace.row_buffer(cells);

  for (std::size_t bundle = 0; bundle < bundles_.size(); ++bundle) {
    blend_in_time(chunk, bundle, blend, parents, from);
    Box box = parents;
    // The order of the axes is fixed, or round-off would depend on how the ghosts are cut up.
    for (int axis = 0; axis < 3; ++axis, std::swap(from, to))
      box = bundles_[bundle].conserved
                ? refine_axis<conserved_children>(from, box, axis, chunk.box, to)
                : refine_axis<smooth_children>(from, box, axis, chunk.box, to);
    for (int lane = 0; const int c : bundles_[bundle].components) {
      double* row = batch.row(c);
      for (int n = 0; n < cells; ++n) row[n] = from[n][lane];
      ++lane;
    }
  }
  workspace.complete(batch, cells);

  int done = 0;
  for_each_row(chunk.box, [&](int j, int k) {
    copy_rows(batch.at(done), fine.view({chunk.box.lo[0], j, k}), context_.components,
              chunk.box.size(0));
    done += chunk.box.size(0);
  });
}

void Prolongation::fill(const std::vector<Cells>& fine, const rk4::Blend& blend) {
  parallel_for(chunks_.size(), context_.faults,
               [&](std::size_t n) { fill_chunk(chunks_[n], fine[chunks_[n].block], blend); });
}

}  // namespace folia::core
