#include "mesh/prolongation.hpp"

#include <algorithm>
#include <climits>

#include "grid/nesting.hpp"
#include "mesh/prolongation_rules.hpp"

namespace folia::core {
namespace {

// Its blended coarse cells fit in the L2 cache.
constexpr Index largest_chunk{80, 20, 4};

// A narrow chunk can be taller, and then blends fewer coarse cells that its neighbours blend too.
Index largest_chunk_of(const Box& box) {
  const int width = std::min(box.size(0), largest_chunk[0]);
  return {largest_chunk[0], largest_chunk[0] * largest_chunk[1] / width, largest_chunk[2]};
}

// The axes of the grid in the order that a slab with this normal is stored in.
constexpr Index turned_axes(int normal) {
  return {normal == 0 ? 1 : 0, normal == 2 ? 1 : 2, normal};
}

Box turned(const Box& box, const Index& axes) {
  return {{box.lo[axes[0]], box.lo[axes[1]], box.lo[axes[2]]},
          {box.hi[axes[0]], box.hi[axes[1]], box.hi[axes[2]]}};
}

Cells turned(const Cells& cells, const Index& axes) {
  const std::array strides{cells.x, cells.y, cells.z};
  return {cells.first,      turned(Box{cells.corner}, axes).lo,
          strides[axes[0]], strides[axes[1]],
          strides[axes[2]], cells.component};
}

Index inverse_of(const Index& axes) {
  Index inverse{};
  for (int place = 0; place < 3; ++place) inverse[axes[place]] = place;
  return inverse;
}

Box parents_with_stencils(const Box& fine) { return fine.coarsened().grown(prolongation_reach); }

// Coarse along the slab, and fine across it.
Box snapshot_box(const Box& fine) {
  return parents_with_stencils(fine).with(2, fine.lo[2], fine.hi[2]);
}

}  // namespace

std::size_t Prolongation::doubles_for(const Slab& slab, int evolved_components) {
  const Box fine = turned(slab.box, turned_axes(slab.normal));
  return RowLayout{parents_with_stencils(fine), 0, evolved_components}.size() +
         snapshots_in_a_step * RowLayout{snapshot_box(fine), 0, evolved_components}.size();
}

Prolongation::Prolongation(const Domain& domain, const StoredComponents& components,
                           const Completion& completion, const Level& coarse, const Level& fine,
                           const std::vector<Slab>& slabs, int snapshots)
    : completion_(completion), components_(components.count()) {
  std::vector<Channel> channels = components.channels({FOLIA_SMOOTH});
  smooth_count_ = static_cast<int>(channels.size());
  for (const Channel& channel : components.channels({FOLIA_CONSERVED})) channels.push_back(channel);
  int count = 0;
  for (Channel& channel : channels) {
    evolved_.push_back(channel.from);
    channel.to = count++;
  }
  to_carrier_.resize(count);
  const auto place = [&](int c) { return std::ranges::find(evolved_, c) - evolved_.begin(); };
  for (const auto& [scalar, carrier] : components.carried())
    to_carrier_[place(scalar)] = static_cast<int>(place(carrier) - place(scalar));

  Pieces targets;
  for (const Slab& slab : slabs) {
    targets.push_back({parents_with_stencils(slab.box), fine.layout.interiors[slab.block].rank});
    gathered_.emplace_back();
    if (targets.back().rank != ranks::self()) continue;
    const Index axes = turned_axes(slab.normal);
    const Box box = turned(slab.box, axes);
    Patch patch{slab.block,
                slab.normal,
                snapshot_box(box),
                Array({parents_with_stencils(box), 0, count}),
                {}};
    for (int snapshot = 0; snapshot < snapshots; ++snapshot)
      patch.snapshots.emplace_back(RowLayout{snapshot_box(box), 0, count});
    gathered_.back() = turned(patch.gathered.cells(), inverse_of(axes));
    for (const Box& part : split(snapshot_box(box), {INT_MAX, 8, largest_chunk[2]}))
      layers_.push_back({patches_.size(), part});
    for (const Box& part : split(box, largest_chunk_of(box)))
      chunks_.push_back({patches_.size(), part});
    patches_.push_back(std::move(patch));
  }
  gather_ =
      Transfer(coarse.layout.owned, targets, domain.images(coarse.number()), std::move(channels));
}

template <class Body>
FOLIA_INLINE void Prolongation::for_each_component(std::ptrdiff_t stride, const Body& body) const {
  const int smooth = smooth_count_, all = static_cast<int>(evolved_.size());
  for (int n = 0; n < smooth; ++n) body(n, SmoothRule{});
  for (int n = smooth; n < all; ++n) {
    if (to_carrier_[n] == 0)
      body(n, ConservedRule{});
    else
      body(n, CarriedRule{to_carrier_[n] * stride});
  }
}

void Prolongation::take_snapshot(int snapshot, const std::vector<Cells>& coarse) {
  gather_.run(coarse, gathered_);
  parallel_for(layers_.size(), [&](std::size_t n) { refine_across(layers_[n], snapshot); });
}

void Prolongation::append_snapshots(int fine_level, std::vector<SavedArray>& arrays) const {
  static_assert(SavedArray::first_snapshot + 3 * snapshots_in_a_step ==
                SavedArray::first_flux_register);
  for (const Patch& patch : patches_)
    for (int n = 0; n < std::ssize(patch.snapshots); ++n)
      arrays.push_back({fine_level,
                        SavedArray::first_snapshot + patch.normal * snapshots_in_a_step + n,
                        patch.box, static_cast<int>(evolved_.size()),
                        patch.snapshots[n].cells().view(patch.box.lo)});
}

void Prolongation::refine_across(const Chunk& layer, int snapshot) const {
  const Patch& patch = patches_[layer.patch];
  const Box& box = layer.box;
  for (int j = box.lo[1]; j < box.hi[1]; ++j)
    for (int k = box.lo[2]; k < box.hi[2]; ++k) {
      const View from = patch.gathered.cells().view({box.lo[0], j, k >> 1});
      const View to = patch.snapshots[snapshot].cells().view({box.lo[0], j, k});
      for_each_component(from.component, [&](int n, auto rule) {
        for (int i = 0; i < box.size(0); i += lanes)
          to.at(i).set(n, rule.children(from.at(i).row(n), from.z).at(k));
      });
    }
}

void Prolongation::blend_in_time(const Patch& patch, const rk4::Blend& blend, const Box& box,
                                 const Cells& result) const {
  const int length = box.size(0);
  for_each_row(box, [&, increments = blend.increments, fraction = blend.fraction](int j, int k) {
    const Index first{box.lo[0], j, k};
    const View to = result.view(first);
    std::array<const double*, snapshots_in_a_step> sums{};
    for (std::size_t n = 0; n < patch.snapshots.size(); ++n)
      sums[n] = patch.snapshots[n].cells().at(first);
    const std::ptrdiff_t stride = patch.snapshots[0].cells().component;
    for_each_component(stride, [&]<class Rule>(int n, [[maybe_unused]] Rule rule) {
      for (int i = 0; i < length; i += lanes) {
        if constexpr (std::is_same_v<Rule, CarriedRule>)
          if (const std::ptrdiff_t place = n * stride + i; fraction != 0) {
            to.at(i).set(n, rule.between(sums[0] + place, sums[rk4::stages] + place, fraction));
            continue;
          }
        const auto sum = [&](int snapshot) { return load(sums[snapshot] + n * stride + i); };
        Pack change{};
        if (fraction != 0 && std::is_same_v<Rule, ConservedRule>) {
          change = fraction * (sum(rk4::stages) - sum(0));
        } else if (fraction != 0) {
          FOLIA_UNROLL
          for (int s = 0; s < rk4::stages; ++s) change += increments[s] * (sum(s + 1) - sum(s));
        }
        to.at(i).set(n, sum(0) + change);
      }
    });
  });
}

void Prolongation::fill_chunk(const Chunk& chunk, const Cells& fine, const rk4::Blend& blend) {
  const Box& box = chunk.box;
  const Box coarse = snapshot_box(box), parents = box.coarsened();
  const int length = padded(coarse.size(0)), count = static_cast<int>(evolved_.size());
  const RowLayout layout{coarse, 0, count};
  double* memory = scratch_memory(layout.size() + 2 * count * length);
  const Cells blended = layout.on(memory);
  const std::array lines{View(memory + layout.size(), length),
                         View(memory + layout.size() + count * length, length)};
  blend_in_time(patches_[chunk.patch], blend, coarse, blended);

  for (int parent = parents.lo[1]; parent < parents.hi[1]; ++parent)
    for (int k = box.lo[2]; k < box.hi[2]; ++k) {
      const View from = blended.view({coarse.lo[0], parent, k});
      for_each_component(from.component, [&](int n, auto rule) {
        for (int i = 0; i < coarse.size(0); i += lanes) {
          const Children children = rule.children(from.at(i).row(n), from.y);
          for (const int child : {0, 1}) lines[child].at(i).set(n, children.at(child));
        }
      });
      for (const int j : {2 * parent, 2 * parent + 1})
        if (j >= box.lo[1] && j < box.hi[1])
          fill_row(lines[j & 1], fine, {box.lo[0], j, k}, box.size(0), k == box.lo[2]);
    }
}

void Prolongation::fill_row(const View& line, const Cells& fine, const Index& first, int cells,
                            bool uncached) {
  const View batch = row_buffer(cells, components_);
  const int odd = first[0] & 1;
  double* target = fine.at(first);
  for_each_component(line.component, [&](int n, auto rule) {
    double* children = batch.row(evolved_[n]) - odd;
    for (int i = 0; 2 * i < cells + odd; i += lanes) {
      rule.children(line.row(n) + prolongation_reach + i, 1).store_interleaved(children + 2 * i);
      if (fine.x == 1)
        for (const int half : {0, lanes})
          __builtin_prefetch(target + evolved_[n] * fine.component + 2 * i + half, 1, 2);
    }
  });
  completion_.complete(batch, cells);
  if (fine.x == 1) {
    copy_rows(batch, {target, fine.component}, components_, cells);
    return;
  }
  for (int i = 0; i < cells; ++i, target += fine.x)
    for (int c = 0, all = components_; c < all; ++c) {
      // Each of these stores is on a cache line of its own.
      if (uncached) __builtin_prefetch(target + fine.x + c * fine.component, 1, 2);
      target[c * fine.component] = batch.row(c)[i];
    }
}

void Prolongation::fill(const std::vector<Cells>& fine, ThreadErrors& errors,
                        const rk4::Blend& blend) {
  parallel_for(chunks_.size(), errors, [&](std::size_t n) {
    const Patch& patch = patches_[chunks_[n].patch];
    fill_chunk(chunks_[n], turned(fine[patch.block], turned_axes(patch.normal)), blend);
  });
}

}  // namespace folia::core
