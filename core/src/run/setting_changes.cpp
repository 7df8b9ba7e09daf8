#include "run/setting_changes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <span>

#include "base/communicator.hpp"
#include "options/key_path.hpp"
#include "options/option_text.hpp"

namespace folia::core {
namespace {

std::string shown_setting(const Json& value) {
  return value.is_null() ? "nothing" : value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json value_or_null(const Json& document, const std::string& key) {
  const Json* value = key.empty() ? nullptr : find_key(document, key);
  return value != nullptr ? *value : Json();
}

bool is_list_of_objects(const Json& value) {
  return value.is_array() && std::ranges::all_of(value, &Json::is_object);
}

// A list may be written as its one entry.
std::vector<std::string> entry_keys(const Json& description, const std::string& list) {
  const Json value = value_or_null(description, list);
  if (value.is_object()) return {list};
  std::vector<std::string> keys;
  keys.reserve(value.size());
  for (std::size_t n = 0; n < value.size(); ++n) keys.push_back(join_key(list, n));
  return keys;
}

class Comparison {
 public:
  Comparison(const Settings& stored, const Settings& present)
      : stored_(stored), present_(present) {}

  void compare(const Json& before, const Json& after, const std::string& stored_key,
               const std::string& key, std::vector<SettingChange>& changes) const {
    const auto compare_member = [&](const std::string& name) {
      compare(value_or_null(before, name), value_or_null(after, name), join_key(stored_key, name),
              join_key(key, name), changes);
    };
    if (present_.inputs.contains(key) && before.is_string()) {
      compare_files(before, after, stored_key, key, changes);
    } else if (before.is_object() && after.is_object()) {
      // Another plugin has other options: its name says it all.
      if (value_or_null(before, "plugin") != value_or_null(after, "plugin"))
        return compare_member("plugin");
      Json both = after;
      both.update(before);
      for (const auto& item : both.items()) compare_member(item.key());
    } else if (before.is_array() && after.is_array() &&
               (before.size() == after.size() ||
                (is_list_of_objects(before) && is_list_of_objects(after)))) {
      for (std::size_t n = 0; n < std::max(before.size(), after.size()); ++n)
        compare_member(std::to_string(n));
    } else if (before != after) {
      changes.push_back({key, before, after});
    }
  }

  EntryChanges entry(const std::string& stored_key, const std::string& key) const {
    EntryChanges result{stored_key, key, {}};
    compare(value_or_null(stored_.description, stored_key),
            value_or_null(present_.description, key), stored_key, key.empty() ? stored_key : key,
            result.changes);
    return result;
  }

  void add_single(const std::string& key, std::vector<EntryChanges>& entries) const {
    const bool was = stored_.description.contains(key), is = present_.description.contains(key);
    if (was || is) entries.push_back(entry(was ? key : "", is ? key : ""));
  }

  // Pairs unchanged entries first and then those of one plugin, each in its own place if it can.
  void add_list(const std::string& list, std::vector<EntryChanges>& entries) const {
    const std::vector<std::string> before = entry_keys(stored_.description, list);
    const std::vector<std::string> after = entry_keys(present_.description, list);
    std::vector<std::optional<std::size_t>> origin(after.size());
    const auto is_paired = [&](std::size_t from) { return std::ranges::count(origin, from) > 0; };
    const auto pair = [&](std::size_t from, std::size_t to, bool unchanged) {
      if (origin[to] || from >= before.size() || is_paired(from)) return;
      if (unchanged ? entry(before[from], after[to]).changes.empty()
                    : value_or_null(stored_.description, before[from] + ".plugin") ==
                          value_or_null(present_.description, after[to] + ".plugin"))
        origin[to] = from;
    };
    for (const bool unchanged : {true, false}) {
      for (std::size_t to = 0; to < after.size(); ++to) pair(to, to, unchanged);
      for (std::size_t to = 0; to < after.size(); ++to)
        for (std::size_t from = 0; from < before.size(); ++from) pair(from, to, unchanged);
    }
    for (std::size_t from = 0; from < before.size(); ++from)
      if (!is_paired(from)) entries.push_back(entry(before[from], ""));
    for (std::size_t to = 0; const std::optional<std::size_t>& from : origin)
      entries.push_back(entry(from ? before[*from] : "", after[to++]));
  }

 private:
  void compare_files(const Json& before, const Json& after, const std::string& stored_key,
                     const std::string& key, std::vector<SettingChange>& changes) const {
    const auto kept = stored_.inputs.find(stored_key);
    if (kept != stored_.inputs.end() && !kept->second.empty()) {
      if (kept->second != present_.inputs.at(key)) changes.push_back({key, before, after, true});
    } else if (!seems_the_same_file(before.get<std::string>(), after.get<std::string>())) {
      changes.push_back({key, before, after});
    }
  }

  const Settings &stored_, &present_;
};

Json core_settings_of(Json description) {
  for (const Role& role : roles) description.erase(role.name);
  description["grid"].erase("refinement");
  return description;
}

// The innermost declaration on the way to a key such as "horizons.0.centre.2".
const Option* declaration_of(const Options& options, std::span<const std::string> parts) {
  const Option* found = nullptr;
  for (const std::string& part : parts) {
    if (as_index(part)) continue;
    found = find_option(found != nullptr ? found->members : options, part);
    if (found == nullptr) break;
  }
  return found;
}

}  // namespace

std::string SettingChange::before_in_words() const {
  return (of_content ? "other content, in the file " : "") + shown_setting(before);
}

std::string SettingChange::in_words() const {
  if (of_content && before == after)
    return fmt::format("{}: the content of {} has changed", key, shown_setting(after));
  return fmt::format("{} changes from {} to {}", key, shown_setting(before), shown_setting(after));
}

std::vector<SettingChange> Differences::all() const {
  std::vector<SettingChange> changes = of_core;
  for (const auto* entries : {&regions, &plugins})
    for (const EntryChanges& entry : *entries)
      changes.insert(changes.end(), entry.changes.begin(), entry.changes.end());
  return changes;
}

Differences differences_between(const Settings& stored, const Settings& present) {
  const Comparison comparison(stored, present);
  Differences found;
  ranks::together([&] {
    comparison.compare(core_settings_of(stored.description), core_settings_of(present.description),
                       "", "", found.of_core);
    comparison.add_list("grid.refinement", found.regions);
    for (const Role& role : roles)
      if (role.list)
        comparison.add_list(role.name, found.plugins);
      else
        comparison.add_single(role.name, found.plugins);
  });
  return found;
}

bool is_adjustment(const SettingChange& change, const RunDescription& description) {
  const std::vector<std::string> parts = split_key(change.key);
  for (const ChosenPlugin& chosen : description.plugins) {
    if (!key_covers(chosen.key, change.key)) continue;
    const Option* option = declaration_of(chosen.library->options(),
                                          std::span(parts).subspan(split_key(chosen.key).size()));
    return option != nullptr && (option->flags & FOLIA_ADJUSTABLE) != 0 &&
           (option->type != FOLIA_OBJECT || change.before.is_null());
  }
  return false;
}

bool is_only_adjusted(const EntryChanges& plugin, const RunDescription& description) {
  return plugin.in_both() && std::ranges::all_of(plugin.changes, [&](const SettingChange& change) {
           return is_adjustment(change, description);
         });
}

}  // namespace folia::core
