#include "driver/simulation.hpp"

#include "base/log.hpp"
#include "base/stopwatch.hpp"
#include "driver/regions.hpp"
#include "driver/subcycling.hpp"
#include "observe/observation.hpp"
#include "observe/selection.hpp"
#include "stage/initial_data.hpp"

namespace folia::core {

struct Simulation::State {
  State(const GridSpec& grid, const Physics& plugins, Records& records)
      : spec(grid),
        physics(plugins),
        completion(plugins),
        hierarchy(grid, plugins.ghost_width, plugins.stored, completion, errors),
        stages(plugins, errors),
        observation{plugins, hierarchy, records},
        subcycling(hierarchy, stages, errors, [this](int level, double time) {
          observation.run(time, progress.iteration, level, false);
        }) {}

  double time() const { return double(progress.iteration) * spec.time_step(); }

  std::vector<Boxes> wanted_levels() {
    return nest(hierarchy.domain(), active_regions(spec, time(), observation.records.published));
  }

  void evaluate_initial_data() {
    hierarchy.allocate(progress.levels);
    ranks::together([&] {
      for (int level = 0; level < hierarchy.size(); ++level)
        set_initial_data(physics, hierarchy.level(level), errors);
    });
    errors.raise();
    balance_and_make_ready();
  }

  // Only once the cells are filled is it known where the matter lies.
  void balance_and_make_ready() {
    hierarchy.regrid(progress.levels);
    make_ready();
  }

  void make_ready() {
    hierarchy.allocate_stages();
    subcycling.synchronise();
  }

  void regrid_if_needed() {
    std::vector<Boxes> wanted = wanted_levels();
    const bool moved = wanted != progress.levels;
    const ScopedTimer timer(regrid_seconds);
    if (wanted.size() != progress.levels.size())
      log::info("t = {:g}: the grid now has {} levels", time(), wanted.size());
    progress.levels = std::move(wanted);
    // Points that are first published at t = 0 get exact data, and not prolonged ones.
    if (moved && progress.iteration == 0) return evaluate_initial_data();
    if (hierarchy.regrid(progress.levels)) make_ready();
  }

  // The totals are published, and so are in checkpoints.
  double& total_of(const std::string& counter) {
    return observation.records.published.try_emplace("folia/counter" + counter, 1).first->second[0];
  }

  void collect_counts() {
    const std::vector<std::int64_t> counts = stages.collect_counts();
    for (std::size_t n = 0; n < counts.size(); ++n)
      total_of(physics.counters[n]) += double(counts[n]);
  }

  GridSpec spec;
  const Physics& physics;
  ThreadErrors errors;
  PluginCompletion completion;
  Hierarchy hierarchy;
  StageRunner stages;
  Observation observation;
  Subcycling subcycling;
  Progress progress;
  double regrid_seconds = 0;
};

Simulation::Simulation(const GridSpec& spec, const Physics& physics, Records& records)
    : state_(std::make_unique<State>(spec, physics, records)) {}

Simulation::~Simulation() = default;

void Simulation::start() {
  state_->progress = {.levels = state_->wanted_levels()};
  state_->evaluate_initial_data();
  state_->errors.raise();
}

void Simulation::resume(const Progress& progress,
                        const std::function<void(int level, const BlockData&)>& read) {
  state_->progress = progress;
  state_->hierarchy.allocate(progress.levels);
  ranks::together([&] {
    for (int level = 0; level < state_->hierarchy.size(); ++level)
      for (const BlockData& block : blocks(level)) read(level, block);
  });
  state_->balance_and_make_ready();
  state_->errors.raise();
}

void Simulation::observe(bool series_due) {
  if (series_due)
    for (const std::string& counter : state_->physics.counters)
      state_->observation.records.record(counter, time(), state_->total_of(counter));
  state_->observation.run(time(), state_->progress.iteration, 0, series_due);
}

void Simulation::step() {
  Progress& progress = state_->progress;
  state_->regrid_if_needed();
  state_->subcycling.step(progress.iteration);
  state_->collect_counts();
  ++progress.iteration;
  for (std::size_t level = 0; level < progress.levels.size(); ++level)
    progress.cell_updates += cells_in(progress.levels[level]) << level;
}

double Simulation::time() const { return state_->time(); }
const Progress& Simulation::progress() const { return state_->progress; }

std::vector<BlockData> Simulation::blocks(int number) const {
  const Level& level = state_->hierarchy.level(number);
  std::vector<BlockData> data;
  for (const std::size_t block : level.blocks) {
    const Box& owned = level.layout.owned[block].box;
    data.push_back({level.layout.interiors[block].box, owned, level.cells()[block].view(owned.lo)});
  }
  return data;
}

std::map<std::string, double> Simulation::timers() const {
  const SubcyclingSeconds& seconds = state_->subcycling.seconds();
  std::map<std::string, double> timers{{"stages", seconds.stages},
                                       {"ghost_exchange", seconds.ghosts},
                                       {"prolongation", seconds.prolongation},
                                       {"restriction", seconds.restriction},
                                       {"regridding", state_->regrid_seconds}};
  const std::vector<Instance>& plugins = state_->physics.instances;
  for (std::size_t n = 0; n < state_->observation.seconds.size(); ++n)
    if (plugins[n].observer != nullptr)
      timers["observe_" + plugins[n].name] += state_->observation.seconds[n];
  return timers;
}

std::vector<double> Simulation::sample(int number, const Box& box,
                                       const std::vector<std::string>& names) const {
  const Level& level = state_->hierarchy.level(number);
  const Selection selection(state_->physics, names);
  TileServer& server = state_->observation.servers.mine();
  std::vector<double> values(names.size() * box.cells());
  const Cells result{values.data(), box.lo, 1, box.size(0), box.size(0) * box.size(1), box.cells()};
  std::vector<View> views;
  for (const auto& [block, tile] : level.tiles) {
    const Box part = tile & box;
    if (part.empty()) continue;
    server.move_to(tile_setting(level, block, time()), part);
    selection.evaluate(server, views);
    for (int c = 0; c < std::ssize(views); ++c)
      for_each_row(part, [&](int j, int k) {
        copy_rows(views[c].at(0, j - part.lo[1], k - part.lo[2]),
                  result.view({part.lo[0], j, k}).from(c), 1, part.size(0));
      });
  }
  return values;
}

std::vector<Component> sampled_components(const Physics& physics) {
  std::vector<Component> all = physics.stored;
  for (const Component& component : adm_components())
    if (std::ranges::count(all, component.name, &Component::name) == 0) all.push_back(component);
  for (const Instance& plugin : physics.instances)
    all.insert(all.end(), plugin.derived.begin(), plugin.derived.end());
  return all;
}

}  // namespace folia::core
