// Each kernel by itself, on one thread. Items are cells.
#include <benchmark/benchmark.h>

#include "description/description.hpp"
#include "driver/regions.hpp"
#include "driver/subcycling.hpp"
#include "plugins/create_physics.hpp"
#include "stage/initial_data.hpp"

namespace folia::core {
namespace {

// An example's grid at t = 0, with all ghosts filled.
struct StartedGrid {
  explicit StartedGrid(const std::string& example, const std::vector<std::string>& settings = {})
      : description(
            load_description(FOLIA_SOURCE_DIR "/examples/" + example, parse_overrides(settings))),
        physics(create_physics(description.plugins, description.values, description.grid)),
        completion(physics),
        hierarchy(description.grid, physics.ghost_width, physics.stored, completion, errors),
        server(physics) {
    PublishedValues published;
    hierarchy.allocate(nest(hierarchy.domain(), active_regions(description.grid, 0, published)));
    for (int level = 0; level < hierarchy.size(); ++level)
      set_initial_data(physics, hierarchy.level(level), errors);
    hierarchy.allocate_stages();
    StageRunner stages(physics, errors);
    Subcycling(hierarchy, stages, errors).synchronise({});
    errors.raise();
  }

  Level& finest() const { return hierarchy.level(hierarchy.size() - 1); }
  TileServer& server_on(const Box& box) {
    server.move_to(tile_setting(finest(), 0, 0), box);
    return server;
  }

  RunDescription description;
  Physics physics;
  ThreadErrors errors;
  PluginCompletion completion;
  Hierarchy hierarchy;
  TileServer server;
};

template <class Kernel>
void measure(benchmark::State& state, std::int64_t cells, const Kernel& kernel) {
  while (state.KeepRunning()) kernel();
  state.SetItemsProcessed(state.iterations() * cells);
}

// In the L2 cache, and wholly within the star of bench_star.json.
constexpr Box hot_box{{0, 0, 0}, {32, 8, 4}};

void right_hand_side(benchmark::State& state, const std::string& formulation) {
  StartedGrid grid("bench_vacuum.json", {"formulation.plugin=" + formulation});
  const Instance& plugin = grid.physics.formulation();
  TileServer& server = grid.server_on(hot_box);
  const View rates = row_buffer(hot_box.size(0), grid.hierarchy.components().count());
  measure(state, hot_box.cells(), [&] {
    for_each_row(hot_box, [&](int j, int k) {
      server.narrow_to(hot_box.row(j, k), {});
      plugin.check(plugin.formulation->rates(plugin.self.get(), server.tile_for(plugin), &rates));
    });
  });
}
BENCHMARK_CAPTURE(right_hand_side, ccz4, "ccz4");
BENCHMARK_CAPTURE(right_hand_side, z4c, "z4c");
BENCHMARK_CAPTURE(right_hand_side, bssnok, "bssnok");

void reconstruction_and_fluxes(benchmark::State& state) {
  StartedGrid grid("bench_star.json");
  MatterRates matter(grid.physics);
  measure(state, hot_box.cells(), [&] { matter.compute(grid.server_on(hot_box), hot_box); });
}
BENCHMARK(reconstruction_and_fluxes);

// The star moves, or recovery would have nothing to iterate on.
void primitive_recovery(benchmark::State& state) {
  StartedGrid grid("bench_star.json", {"initial_data.perturbation.kind=radial",
                                       "initial_data.perturbation.surface_velocity=0.2"});
  measure(state, hot_box.cells(), [&] {
    grid.completion.complete_in_place(grid.finest().cells()[0], hot_box,
                                      grid.hierarchy.components().count());
  });
}
BENCHMARK(primitive_recovery);

void ghost_exchange(benchmark::State& state) {
  StartedGrid grid("bench_star.json");
  const Layout& layout = grid.finest().layout;
  measure(state, layout.with_ghosts[0].box.cells() - layout.owned[0].box.cells(),
          [&] { grid.finest().exchange_ghosts(Copy::state); });
}
BENCHMARK(ghost_exchange);

void prolongation(benchmark::State& state) {
  StartedGrid grid("tov.json");
  const Level& fine = grid.finest();
  Prolongation& plan = grid.hierarchy.coupling(fine.number()).prolongation;
  for (int snapshot = 1; snapshot < Prolongation::snapshots_in_a_step; ++snapshot)
    plan.take_snapshot(snapshot, grid.hierarchy.level(fine.number() - 1).cells());
  std::int64_t ghosts = 0;
  for (const Slab& part : refinement_ghosts(grid.hierarchy.domain(), fine.layout))
    ghosts += part.box.cells();
  measure(state, ghosts, [&] { plan.fill(fine.cells(), grid.errors, rk4::blend(0.5, 2)); });
}
BENCHMARK(prolongation);

}  // namespace
}  // namespace folia::core
