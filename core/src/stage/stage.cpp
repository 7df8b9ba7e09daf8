#include "stage/stage.hpp"

#include <fmt/core.h>

namespace folia::core {
namespace {

// Matter takes this many planes of a tile at once: more would push its fluxes out of the L2 cache,
// fewer would repeat the faces between them.
constexpr int matter_planes = 4;

// The box, widened to `owned` on the sides where it reaches the edge of `interior`.
Box with_outer_layers(Box box, const Box& interior, const Box& owned) {
  for (int axis = 0; axis < 3; ++axis) {
    if (box.lo[axis] == interior.lo[axis]) box.lo[axis] = owned.lo[axis];
    if (box.hi[axis] == interior.hi[axis]) box.hi[axis] = owned.hi[axis];
  }
  return box;
}

// Where the rows from j on cross the edge of `interior`, or else end.
int end_of_like_rows(int j, const Box& rows, const Box& interior) {
  const int edge = j < interior.lo[1] ? interior.lo[1] : interior.hi[1];
  return j < edge ? std::min(edge, rows.hi[1]) : rows.hi[1];
}

template <class T>
FOLIA_INLINE void prefetch_next_row(const double* cell, const View& layout) {
  if constexpr (std::is_same_v<T, Pack>) __builtin_prefetch(cell + layout.y, 0, 2);
}

}  // namespace

StageRunner::StageRunner(const Physics& physics, ThreadErrors& errors)
    : physics_(physics),
      errors_(errors),
      formulation_(physics.formulation()),
      completion_(physics),
      components_(static_cast<int>(physics.stored.size())),
      rows_at_once_(physics.ghost_width > 3 ? 4 : 2),
      servers_(physics),
      matter_(physics),
      counters_(physics.counters.size()) {
  for (int c = 0; c < components_; ++c)
    if (physics.stored[c].evolved()) evolved_.push_back(c);
  for (const Instance& plugin : physics.instances) {
    if (plugin.boundary != nullptr) boundary_ = &plugin;
    if (plugin.source != nullptr) sources_.push_back(&plugin);
  }
}

std::vector<std::int64_t> StageRunner::collect_counts() {
  std::vector<std::int64_t> counts(physics_.counters.size());
  counters_.for_each([&](Counters& counters) { counters.collect(counts); });
  return counts;
}

void StageRunner::run(const Stage& stage, std::span<const BlockPart> tiles) {
  parallel_for(tiles.size(), errors_, [&](std::size_t n) { run_tile(stage, tiles[n]); });
}

void StageRunner::run_tile(const Stage& stage, const BlockPart& tile) {
  const Level& level = stage.level;
  const TileSetting setting =
      tile_setting(level, tile.block, stage.time + rk4::nodes[stage.number] * level.time_step,
                   stage_inputs[stage.number]);
  TileServer& server = servers_.mine();
  MatterRates& matter = matter_.mine();
  const Box& interior = level.layout.interiors[tile.block].box;
  const View buffer = row_buffer(tile.box.size(0), components_, rows_at_once_);

  server.move_to(setting, tile.box);
  for (int plane = tile.box.lo[2]; plane < tile.box.hi[2]; plane += matter_planes) {
    const Box slab = tile.box.with(2, plane, std::min(plane + matter_planes, tile.box.hi[2]));
    server.narrow_to(slab);
    matter.compute(server, slab);
    for (const std::span<const FluxRegister> registers : stage.registers)
      for (const FluxRegister& flux_register : registers)
        if (flux_register.block == tile.block)
          matter.add_to(flux_register, rk4::weights[stage.number] * level.time_step);
    const View stress_energy = server.stress_energy();

    const Box evolved = with_outer_layers(slab, interior, level.layout.owned[tile.block].box);
    for (int k = evolved.lo[2]; k < evolved.hi[2]; ++k)
      for (int j = evolved.lo[1], end = j; j < evolved.hi[1]; j = end) {
        const bool einstein = slab.contains(slab.row(j, k));
        end = std::min(j + rows_at_once_, end_of_like_rows(j, evolved, interior));
        const Rows rows{tile.block, slab.row(j, k).with(1, j, end),
                        evolved.row(j, k).with(1, j, end), buffer};
        run_rows(stage, rows,
                 stress_energy && einstein ? stress_energy.at(0, j - slab.lo[1], k - slab.lo[2])
                                           : View());
      }
  }
}

void StageRunner::run_rows(const Stage& stage, const Rows& rows, const View& stress_energy) {
  const Box& interior = stage.level.layout.interiors[rows.block].box;
  const Box &inner = rows.inner, &all = rows.all;
  TileServer& server = servers_.mine();
  const auto apply_boundary = [&](int from, int to) {
    if (from == to) return;
    const FoliaInterior cells{{interior.lo[0], interior.lo[1], interior.lo[2]},
                              {interior.hi[0], interior.hi[1], interior.hi[2]}};
    const View rates = rows.buffer.at(from - inner.lo[0]);
    server.narrow_to(all.with(0, from, to), View());
    boundary_->check(boundary_->boundary->boundary(boundary_->self.get(),
                                                   server.tile_for(*boundary_), &cells, &rates));
  };

  // From left to right, since each part may write beyond its end.
  apply_boundary(all.lo[0], inner.lo[0]);
  if (interior.contains(inner)) {
    server.narrow_to(inner, stress_energy);
    const View rates = rows.buffer.from(formulation_.first_stored);
    formulation_.check(formulation_.formulation->rates(formulation_.self.get(),
                                                       server.tile_for(formulation_), &rates));
    for (int j = inner.lo[1]; j < inner.hi[1]; ++j)
      matter_.mine().write_row(j, inner.lo[2], stage.level.spacing, rows.part(j, j + 1).buffer);
    for (const Instance* plugin : sources_)
      plugin->check(
          plugin->source->add_sources(plugin->self.get(), server.tile_for(*plugin), &rows.buffer));
  } else {
    apply_boundary(inner.lo[0], inner.hi[0]);
  }
  apply_boundary(inner.hi[0], all.hi[0]);
  for (int j = inner.lo[1]; j < inner.hi[1]; ++j) finish(stage, rows.part(j, j + 1));
}

void StageRunner::finish(const Stage& stage, const Rows& row) {
  const Level& level = stage.level;
  const Box& interior = level.layout.interiors[row.block].box;
  const int origin = row.inner.lo[0];
  const View output = level.cells(stage_outputs[stage.number])[row.block].view(row.inner.lo);
  if (!update(stage, row)) report_non_finite(stage, row);
  matter_.mine().bound_carried(level, row.block, stage.number, row.inner, row.buffer);

  const int first = row.all.lo[0] - origin;
  const auto reject = [&](int cell, const char* field, const char* reason) {
    const Index index{row.all.lo[0] + cell, row.all.lo[1], row.all.lo[2]};
    if (interior.contains(index) && !contains(level.covered, index))
      report(stage, index, fmt::format("{} is not allowed ({})", field, reason));
  };
  Counters& counters = counters_.mine();
  counters.move_to(row.all, interior, level.covered);
  completion_.complete_and_report(row.buffer.at(first), row.all.size(0), std::cref(reject),
                                  &counters);
  for (int c = 0; c < components_; ++c)
    for_each_exactly(first, 0, row.all.hi[0] - origin,
                     [from = row.buffer.row(c), to = output.row(c), output]<class T>(int i, T) {
                       prefetch_next_row<T>(to + i, output);
                       store(to + i, load<T>(from + i));
                     });
}

// Turns the buffer's rates into the next state, and returns whether that is finite.
bool StageRunner::update(const Stage& stage, const Rows& row) const {
  const Level& level = stage.level;
  const View start = level.cells(Copy::state)[row.block].view(row.inner.lo);
  const View sum = level.cells(Copy::sum)[row.block].view(row.inner.lo);
  const View sum_before = stage.number == 0 ? start : sum;
  const bool last = stage.number + 1 == rk4::stages;
  const double weight = rk4::weights[stage.number] * level.time_step;
  const double advance = last ? 0 : rk4::nodes[stage.number + 1] * level.time_step;
  const int from = row.all.lo[0] - row.inner.lo[0], to = row.all.hi[0] - row.inner.lo[0];

  // Sums of the new values: one NaN or infinity spoils them.
  std::tuple<Pack, double> probes{};
  for (const int c : evolved_) {
    double *values = row.buffer.row(c), *sums = sum.row(c);
    const double *starts = start.row(c), *sums_before = sum_before.row(c);
    std::tuple<Pack, double> probe{};
    for_each_exactly(from, 0, to, [&]<class T>(int i, T) {
      prefetch_next_row<T>(sums + i, sum);
      if (!last) prefetch_next_row<T>(starts + i, start);
      const T rate = load<T>(values + i);
      T next = load<T>(sums_before + i) + weight * rate;
      if (!last) {
        store(sums + i, next);
        next = load<T>(starts + i) + advance * rate;
      }
      store(values + i, next);
      std::get<T>(probe) += next;
    });
    std::get<Pack>(probes) += std::get<Pack>(probe);
    std::get<double>(probes) += std::get<double>(probe);
  }
  return all((std::get<Pack>(probes) + std::get<double>(probes)) * 0.0 == 0.0);
}

void StageRunner::report_non_finite(const Stage& stage, const Rows& row) {
  for (const int c : evolved_)
    for (int i = row.all.lo[0]; i < row.all.hi[0]; ++i)
      if (const double value = row.buffer.row(c)[i - row.inner.lo[0]]; !std::isfinite(value))
        return report(stage, {i, row.all.lo[1], row.all.lo[2]},
                      fmt::format("{} is {}", physics_.stored[c].name,
                                  std::isnan(value) ? "NaN" : "infinite"));
}

void StageRunner::report(const Stage& stage, const Index& cell, const std::string& what) {
  errors_.note(what + stage.level.where(cell, stage.time));
}

}  // namespace folia::core
