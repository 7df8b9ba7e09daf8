#include "driver/subcycling.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "folia/tile.hpp"
#include "tests/core/grid/generators.hpp"

namespace folia::core {
namespace {

// Three levels on which du/dt = 1 - u(x + spacing), so that each needs its ghosts at every stage.
// From u = 0, every cell has u = 1 - exp(-t).
struct Relaxation {
  using Step = std::pair<int, double>;  // level and time

  explicit Relaxation(double courant)
      : physics{.instances = {{.name = "relaxation",
                               .file = "",
                               .self = {this, [](void*) {}},
                               .formulation = &calls,
                               .stored_count = 1}},
                .stored = {{.name = "u"}},
                .stored_fields = {},
                .initial_fields = {},
                .provided = {},
                .counters = {}},
        completion(physics),
        hierarchy({.extent = {8, 1, 1}, .spacing = 1, .periodic = true, .courant = courant}, 3,
                  physics.stored, completion, errors),
        stages(physics, errors),
        subcycling(hierarchy, stages, errors) {
    hierarchy.allocate(
        {{hierarchy.domain().stored(0)}, {{{-8, -2, -2}, {8, 2, 2}}}, {{{-4, -4, -4}, {4, 4, 4}}}});
    for (const SavedArray& array : hierarchy.fields())
      for_each_cell(array.box, [&](const Index& cell) {
        *hierarchy.level(array.level).cells()[0].at(cell) = 0;
      });
    hierarchy.allocate_stages();
    subcycling.synchronise(now);
  }

  static FoliaError rates(const void* self, const FoliaTile* given, const FoliaView* rates) {
    const Tile tile(*given);
    auto& seen = static_cast<const Relaxation*>(self)->stage_times;
    if (const Step step{tile.level(), tile.time()}; seen.empty() || seen.back() != step)
      seen.push_back(step);
    tile.for_each_pack([&](int i, int j, int k) {
      View(*rates).at(i, j, k).set(0, 1.0 - tile.own().at(i + 1, j, k).get(0));
    });
    return nullptr;
  }

  // Of the finest level, which is always at the present time.
  double error(double time) const {
    const Level& level = hierarchy.level(2);
    double largest = 0;
    for_each_cell(level.layout.boxes[0], [&](const Index& cell) {
      largest = std::max(largest, std::abs(*level.cells()[0].at(cell) + std::expm1(-time)));
    });
    return largest;
  }

  static constexpr FoliaFormulation calls{
      sizeof(FoliaFormulation), nullptr, rates,
      [](const void*, const FoliaBatch*) -> FoliaError { return nullptr; }, nullptr};
  mutable std::vector<Step> stage_times;
  Physics physics;
  ThreadErrors errors;
  PluginCompletion completion;
  Hierarchy hierarchy;
  StageRunner stages;
  Subcycling subcycling;
  StepCount now{.finest = 2};
};

TEST(Subcycling, EachLevelStepsBeforeTheTwoStepsOfTheNext) {
  omp_set_num_threads(1);
  Relaxation run(0.5);
  const auto step = [&] {
    run.subcycling.step(run.now);
    std::vector<Relaxation::Step> starts;
    // A step has stages at its start, its middle and its end.
    for (std::size_t n = 0; n < run.stage_times.size(); n += 3)
      starts.push_back(run.stage_times[n]);
    run.stage_times.clear();
    return std::pair{starts, run.now.level()};
  };
  using Steps = std::pair<std::vector<Relaxation::Step>, int>;
  EXPECT_EQ(step(), (Steps{{{0, 0}, {1, 0}, {2, 0}}, 2}));
  EXPECT_EQ(step(), (Steps{{{2, 0.125}}, 1}));
  EXPECT_EQ(step(), (Steps{{{1, 0.25}, {2, 0.25}}, 2}));
  EXPECT_EQ(step(), (Steps{{{2, 0.375}}, 0}));
  EXPECT_EQ(run.now, (StepCount{1, 0, 2}));
}

TEST(Subcycling, IsOfFourthOrderAtTheEdgesOfTheFinestLevel) {
  omp_set_num_threads(1);
  const auto error_with = [](double courant) {
    Relaxation run(courant);
    while (run.now.elapsed() * courant < 1) run.subcycling.step(run.now);
    return run.error(1);
  };
  const double coarse = error_with(0.125), fine = error_with(0.0625);
  EXPECT_LT(fine, 3.5e-9);
  EXPECT_NEAR(std::log2(coarse / fine), 4, 0.05);
}

}  // namespace
}  // namespace folia::core
