#include "run/resume_check.hpp"

#include <algorithm>

#include "base/log.hpp"
#include "description/automatic_grid.hpp"
#include "description/new_options.hpp"
#include "options/key_path.hpp"
#include "run/carried_records.hpp"
#include "run/conversion_plan.hpp"
#include "run/history.hpp"

namespace folia::core {
namespace {

// With the options that are newer than the checkpoint.
Json stored_settings(const Checkpoint& checkpoint, const RunDescription& description) {
  Json stored =
      with_implied_values(parse_json(checkpoint.state.description, checkpoint.folder), description);
  if (stored == *description.resolved) return stored;
  try {
    Json here = stored;
    here["plugin_path"] = description.resolved->at("plugin_path");
    Json whole = *make_description(here, description.file, checkpoint.folder).resolved;
    whole["plugin_path"] = stored["plugin_path"];
    return whole;
  } catch (const BadInput&) {
    // A plugin that it names is gone, which the comparison judges.
    return stored;
  }
}

// These fix the cells, the times or the past, so that not even a branch can change them.
void refuse_other_grid_or_start(const Differences& differences, const RunDescription& description) {
  for (const SettingChange& change : differences.of_core)
    if (key_covers("grid", change.key) || change.key == "time.courant")
      throw BadSetting(change.key, "was made with " + change.before_in_words());
  for (const SettingChange& change : differences.all())
    if ((key_covers("initial_data", change.key) || key_covers("perturbation", change.key)) &&
        !is_adjustment(change, description))
      throw BadSetting(change.key, "was made with " + change.before_in_words());
}

void refuse_other_physics(const Differences& differences, const RunDescription& description) {
  for (const EntryChanges& plugin : differences.plugins)
    for (const SettingChange& change : plugin.changes)
      if (!find_role(split_key(change.key).front())->may_change_on_resuming &&
          !is_adjustment(change, description))
        throw BadSetting(change.key, "was made with " + change.before_in_words());
}

// Only an end that lies ahead may change in a region that has begun.
void refuse_changed_regions(const Differences& differences, const Json& stored,
                            const Records& records) {
  for (const EntryChanges& region : differences.regions) {
    if (region.stored_key.empty()) continue;
    if (find_key(stored, region.stored_key + ".from") != nullptr &&
        !was_met(region, "from", records))
      continue;
    for (const SettingChange& change : region.changes)
      if (!key_covers(region.key + ".until", change.key) || was_met(region, "until", records))
        throw BadSetting(
            region.in_both() ? change.key : "grid.refinement",
            fmt::format("was made with {} in a region that has begun", change.before_in_words()));
  }
}

void refuse_other_stencils(const CheckpointState& state, const Differences& differences,
                           const Physics& physics) {
  if (state.ghost_width == physics.ghost_width) return;
  std::string cause = "formulation.plugin";
  for (const EntryChanges& plugin : differences.plugins)
    if (!plugin.changes.empty() && cause == "formulation.plugin") cause = plugin.changes[0].key;
  throw BadSetting(cause, fmt::format("holds fields for stencils that reach {} cells, and these "
                                      "plugins reach {}",
                                      state.ghost_width, physics.ghost_width));
}

// Within a step, a checkpoint also holds the coarser levels' stages and fluxes.
void require_whole_step(const Checkpoint& checkpoint, const RunDescription& description) {
  const StepCount& steps = checkpoint.state.progress.steps;
  if (steps.substep == 0) return;
  throw BadInput(fmt::format(
      "the checkpoint {} lies within a step of level 0, and other fields, another EOS or fewer "
      "levels can start only after a whole one. Branch with the first run's own run.json and --set "
      "time.end={}, which completes that step, and then branch from the result.",
      checkpoint.folder.string(), double(steps.next_whole_step()) * description.grid.time_step()));
}

}  // namespace

RunDescription description_to_resume(const Checkpoint& checkpoint, const RunDescription& given) {
  const Json stored = parse_json(checkpoint.state.description, checkpoint.folder);
  return keep_former_values(keep_stored_grid(given, stored), stored);
}

Continuation plan_continuation(const Checkpoint& checkpoint, bool branching,
                               const RunDescription& description, const PreparedRun& prepared,
                               Records& records) {
  const CheckpointState& state = checkpoint.state;
  const Physics& physics = prepared.physics;
  const Json stored = stored_settings(checkpoint, description);
  const InputChecksums inputs = input_checksums(description, physics);
  const Differences differences =
      differences_between({stored, last_inputs(state.history)}, {*description.resolved, inputs});

  Continuation plan{checkpoint, branching};
  const char* remedy = branching ? "change it back, or start a run without --from"
                                 : "change it back, or start afresh with --overwrite or another "
                                   "--output";
  try {
    refuse_other_grid_or_start(differences, description);
    if (state.progress.steps.next_whole_step() > prepared.schedule.last_step())
      throw BadSetting("time.end", fmt::format("is at t = {:.10g} already", state.time));
    refuse_other_stencils(state, differences, physics);
    if (branching) {
      plan.conversion = plan_conversion(state, stored, differences, description, physics);
    } else {
      remedy = "change it back, or branch into another --output with --from";
      refuse_changed_regions(differences, stored, records);
      refuse_other_physics(differences, description);
      if (!has_same_fields(state, physics))
        throw BadSetting("formulation.plugin", "holds other fields than these plugins declare");
    }
  } catch (const BadSetting& error) {
    throw description.explain(BadSetting(
        error.key, fmt::format("the checkpoint {} {}, so the run cannot be {} with this; {}.",
                               checkpoint.folder.string(), error.what(),
                               branching ? "branched" : "resumed", remedy)));
  }
  std::vector<Boxes>& levels = plan.checkpoint.state.progress.levels;
  const std::size_t most_levels = description.grid.levels();
  if (plan.conversion || levels.size() > most_levels) require_whole_step(checkpoint, description);
  levels.resize(std::min(levels.size(), most_levels));

  const std::vector<SettingChange> changes = differences.all();
  for (const SettingChange& change : changes) log::info("{}", change.in_words());
  carry_records(differences, description, physics, records);
  plan.history = continued_history(checkpoint, branching, description, inputs, changes);
  return plan;
}

}  // namespace folia::core
