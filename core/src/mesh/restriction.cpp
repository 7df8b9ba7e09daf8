#include "mesh/restriction.hpp"

#include "mesh/scratch.hpp"

namespace folia::core {
namespace {

// Rules for the value midway between u(0) and u(1).
struct Mean {
  static constexpr int reach = 0;
  template <class U>
  FOLIA_INLINE static auto of(const U& u) {
    return 0.5 * (u(0) + u(1));
  }
};

// Sixth order: second derivatives across the edge of the covered cells cost two orders locally.
struct Quintic {
  static constexpr int reach = 2;
  template <class U>
  FOLIA_INLINE static auto of(const U& u) {
    return 150.0 / 256 * (u(0) + u(1)) - 25.0 / 256 * (u(-1) + u(2)) + 3.0 / 256 * (u(-2) + u(3));
  }
};

// One component of one coarse plane: along z, then y, then x.
template <class Rule>
void restrict_plane(const Cells& fine, const Cells& coarse, int c, const Box& plane) {
  const Box source = plane.refined().grown(Rule::reach);
  const int length = padded(source.size(0)), rows = source.size(1);
  double* flat = scratch_memory((rows + 1) * length);
  double* line = flat + rows * length;
  for (int row = 0; row < rows; ++row) {
    const double* u =
        fine.at(source.lo[0], source.lo[1] + row, 2 * plane.lo[2]) + c * fine.component;
    for (int i = 0; i < length; i += lanes)
      store(flat + row * length + i, Rule::of([&](int n) { return load(u + i + n * fine.z); }));
  }
  for (int j = 0; j < plane.size(1); ++j) {
    const double* u = flat + (2 * j + Rule::reach) * length;
    for (int i = 0; i < length; i += lanes)
      store(line + i, Rule::of([&](int n) { return load(u + i + n * length); }));
    double* result = coarse.at(plane.lo[0], plane.lo[1] + j, plane.lo[2]) + c * coarse.component;
#pragma omp simd
    for (int i = 0; i < plane.size(0); ++i)
      result[i] = Rule::of([&](int n) { return line[2 * i + Rule::reach + n]; });
  }
}

// A child with a negative D would take the mean's Y out of the range of the others.
void bound_carried(const Cells& fine, const Cells& coarse, const Carried& pair, const Box& box) {
  for_each_row(box, [&](int j, int k) {
    for (int i = box.lo[0]; i < box.hi[0]; ++i) {
      const View parent = coarse.view({i, j, k}), first = fine.view({2 * i, 2 * j, 2 * k});
      const auto child = [&](int n) { return first.at(n & 1, n >> 1 & 1, n >> 2); };
      bool negative = false;
      for (int n = 0; n < 8; ++n) negative |= *child(n).row(pair.carrier) < 0;
      if (!negative) continue;
      CarriedRange<double> range;
      for (int n = 0; n < 8; ++n) range.include(child(n), pair);
      double& D_Y = *parent.row(pair.scalar);
      D_Y += range.correction(*parent.row(pair.carrier), D_Y);
    }
  });
}

}  // namespace

Restriction::Restriction(const StoredComponents& components, const Level& coarse, const Level& fine)
    : components_(components),
      coarse_(coarse),
      fine_(fine),
      restricted_(fine.layout.interiors.size()) {
  Pieces parents;
  for (const auto& [box, rank] : fine.layout.interiors) parents.push_back({box.coarsened(), rank});
  for (const std::size_t block : fine.blocks) {
    const Box& box = parents[block].box;
    restricted_[block] = memory_.emplace_back(RowLayout{box, 0, components.count()}).cells();
    append_tiles(block, box, tiles_);
  }
  deliver_ = Transfer(parents, coarse.layout.interiors, {Image{}},
                      components.channels({FOLIA_SMOOTH, FOLIA_CONSERVED}));
}

void Restriction::restrict_tile(const BlockPart& tile) {
  const Cells &from = fine_.cells()[tile.block], &to = restricted_[tile.block];
  // Component by component, the planes that neighbouring stencils share stay in cache.
  for (int c = 0; c < components_.count(); ++c)
    for (int k = tile.box.lo[2]; k < tile.box.hi[2]; ++k) {
      const int kind = components_[c].kind;
      const Box plane = tile.box.with(2, k, k + 1);
      if (kind == FOLIA_SMOOTH) restrict_plane<Quintic>(from, to, c, plane);
      if (kind == FOLIA_CONSERVED) restrict_plane<Mean>(from, to, c, plane);
    }
  for (const Carried& pair : components_.carried()) bound_carried(from, to, pair, tile.box);
}

void Restriction::run(ThreadErrors& errors) {
  parallel_for(tiles_.size(), errors, [&](std::size_t n) { restrict_tile(tiles_[n]); });
  deliver_.run(restricted_, coarse_.cells());
}

}  // namespace folia::core
