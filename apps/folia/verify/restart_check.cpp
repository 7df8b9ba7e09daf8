#include "checks.hpp"
#include "driver/simulation.hpp"
#include "plugins/create_physics.hpp"
#include "run/schedule.hpp"

namespace folia::verify {
namespace {

// All that a checkpoint holds.
struct Snapshot {
  core::Progress progress;
  core::Records records;
  std::vector<std::vector<double>> components;
};

template <class Body>
void for_each_stored(const core::SavedArray& array, int c, const Body& body) {
  const Index& lo = array.box.lo;
  for_each_cell(array.box, [&](const Index& cell) {
    body(*array.data.at(cell[0] - lo[0], cell[1] - lo[1], cell[2] - lo[2]).row(c));
  });
}

// The trial run, with new instances of its plugins.
class TrialRun {
 public:
  explicit TrialRun(const core::RunDescription& description)
      : physics_(core::create_physics(description.plugins, description.values, description.grid)),
        simulation_(description.grid, physics_, records_) {}

  void start() { simulation_.start(); }

  void resume(const Snapshot& snapshot) {
    records_ = snapshot.records;
    std::vector<std::size_t> next(snapshot.components.size());
    simulation_.resume(snapshot.progress, [&](const core::SavedArray& array) {
      for (int c = 0; c < std::ssize(next); ++c)
        for_each_stored(array, c,
                        [&](double& value) { value = snapshot.components[c][next[c]++]; });
    });
  }

  Snapshot advance_to(std::int64_t iteration) {
    while (simulation_.progress().steps.iteration < iteration) {
      simulation_.observe(true);
      simulation_.step();
    }
    Snapshot snapshot{simulation_.progress(), records_, {}};
    for (int c = 0; c < std::ssize(physics_.stored); ++c) {
      std::vector<double>& values = snapshot.components.emplace_back();
      for (const core::SavedArray& array : simulation_.saved_arrays())
        for_each_stored(array, c, [&](double value) { values.push_back(value); });
    }
    return snapshot;
  }

 private:
  core::Physics physics_;
  core::Records records_;
  core::Simulation simulation_;
};

void require_same(const std::string& name, const std::vector<double>& straight,
                  const std::vector<double>& resumed) {
  require(std::ranges::equal(straight, resumed, same_bits),
          "{} differs after a restart; keep what the plugin remembers with Moment::publish, and "
          "not in members or statics",
          name);
}

}  // namespace

void check_restart(const Subject& subject) {
  const core::RunDescription& description = subject.description;
  const std::int64_t steps = std::max<std::int64_t>(
      2, core::steps_to_reach(description.time.end, description.grid.time_step()));
  TrialRun first(description);
  first.start();
  const Snapshot halfway = first.advance_to(steps / 2);
  Snapshot straight = first.advance_to(steps);
  TrialRun second(description);
  second.resume(halfway);
  Snapshot resumed = second.advance_to(steps);

  for (std::size_t c = 0; c < straight.components.size(); ++c)
    require_same(subject.physics.stored[c].name, straight.components[c], resumed.components[c]);
  require(straight.records.surfaces == resumed.records.surfaces,
          "a published surface differs after a restart");
  for (auto [one, other] :
       {std::pair{&straight.records, &resumed.records}, {&resumed.records, &straight.records}}) {
    for (const auto& [name, table] : one->tables)
      require_same(name.dataset.empty() ? name.file : name.dataset, table.numbers,
                   other->tables[name].numbers);
    for (const auto& [name, values] : one->published)
      require_same(name, values, other->published[name]);
  }
}

}  // namespace folia::verify
