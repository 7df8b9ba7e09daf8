#include "run/resume_check.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/log.hpp"
#include "description/new_options.hpp"
#include "options/key_path.hpp"

namespace folia::core {
namespace {

struct SettingChange {
  std::string key, before, after;
};

std::string shown_setting(const Json& value) { return value.is_null() ? "nothing" : value.dump(); }

// A run may move to a machine where its input files lie elsewhere.
bool same_file_elsewhere(const Json& before, const Json& after) {
  if (!before.is_string() || !after.is_string()) return false;
  const Path first = before.get<std::string>(), second = after.get<std::string>();
  return first.is_absolute() && second.is_absolute() && first.filename() == second.filename() &&
         !exists(first);
}

void list_changes(const Json& before, const Json& after, const std::string& key,
                  std::vector<SettingChange>& changes) {
  if (before == after || same_file_elsewhere(before, after)) return;
  const std::string prefix = key.empty() ? "" : key + '.';
  if (before.is_object() && after.is_object()) {
    // Another plugin has other options: its name says it all.
    const Json absent, old_plugin = before.value("plugin", absent);
    if (const Json plugin = after.value("plugin", absent); plugin != old_plugin)
      return list_changes(old_plugin, plugin, prefix + "plugin", changes);
    Json both = after;
    both.update(before);
    for (const auto& item : both.items())
      list_changes(before.value(item.key(), absent), after.value(item.key(), absent),
                   prefix + item.key(), changes);
  } else if (before.is_array() && after.is_array() && before.size() == after.size()) {
    for (std::size_t n = 0; n < before.size(); ++n)
      list_changes(before[n], after[n], prefix + std::to_string(n), changes);
  } else {
    changes.push_back({key, shown_setting(before), shown_setting(after)});
  }
}

// With the options that are newer than the checkpoint.
Json stored_settings(const Checkpoint& checkpoint, const RunDescription& description) {
  Json stored =
      with_implied_values(parse_json(checkpoint.state.description, checkpoint.folder), description);
  if (stored == *description.resolved) return stored;
  try {
    return *make_description(stored, description.file, checkpoint.folder).resolved;
  } catch (const BadInput&) {
    // A plugin or a file that it names is gone, which the comparison judges.
    return stored;
  }
}

bool shapes_the_state(const std::string& key) {
  if (const Role* role = find_role(split_key(key).front())) return !role->may_change_on_resuming;
  return key_covers("grid", key) || key == "time.courant";
}

}  // namespace

RunDescription description_to_resume(const Checkpoint& checkpoint, const RunDescription& given) {
  return keep_former_values(given, parse_json(checkpoint.state.description, checkpoint.folder));
}

void check_resumable(const Checkpoint& checkpoint, const RunDescription& description,
                     const PreparedRun& prepared) {
  const CheckpointState& state = checkpoint.state;
  const auto refuse = [&](const std::string& key, const std::string& difference) {
    throw description.explain(BadSetting(
        key, fmt::format("the checkpoint {} {}, so the run cannot be resumed with this; change it "
                         "back, or start afresh with --overwrite or another --output.",
                         checkpoint.folder.string(), difference)));
  };
  std::vector<SettingChange> changes;
  list_changes(stored_settings(checkpoint, description), *description.resolved, "", changes);
  for (const SettingChange& change : changes)
    if (shapes_the_state(change.key)) refuse(change.key, "was made with " + change.before);
  if (state.progress.steps.next_whole_step() > prepared.schedule.last_step())
    refuse("time.end", fmt::format("is at t = {:.10g} already", state.time));

  const Physics& physics = prepared.physics;
  if (state.ghost_width != physics.ghost_width ||
      !std::ranges::equal(state.components, physics.stored, {}, {}, &Component::name)) {
    const auto cause = std::ranges::find_if(
        changes, [](const SettingChange& change) { return change.key.starts_with("analysis"); });
    refuse(cause == changes.end() ? "formulation.plugin" : cause->key,
           "holds other fields, or fields for another stencil width, than these plugins declare");
  }
  for (const SettingChange& change : changes)
    log::info("{} changes from {} to {}", change.key, change.before, change.after);
}

}  // namespace folia::core
