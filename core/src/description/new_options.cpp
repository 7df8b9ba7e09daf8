#include "description/new_options.hpp"

#include "base/log.hpp"
#include "description/core_options.hpp"
#include "options/key_path.hpp"
#include "options/provenance.hpp"
#include "options/resolver.hpp"
#include "plugins/library.hpp"

namespace folia::core {
namespace {

void add_implied_values(const RunDescription& description, const Options& options,
                        const std::string& parent, std::vector<ImpliedValue>& found) {
  for (const Option& option : options) {
    const std::string key = join_key(parent, option.name);
    if (!description.values->has(key)) continue;
    const bool list = (option.flags & FOLIA_LIST) != 0;
    if (!option.former_json.empty()) {
      const Json* given = find_key(description.provenance->written, key);
      found.push_back({key, resolve_declared(option, option.former_json),
                       given == nullptr || given->is_null()});
    } else if (!option.default_json.empty() && (list || option.members.empty())) {
      found.push_back({key, resolve_declared(option, option.default_json)});
    }
    if (!list) add_implied_values(description, option.members, key, found);
    for (std::size_t n = 0; list && n < description.values->count(key); ++n)
      add_implied_values(description, option.members, join_key(key, n), found);
  }
}

// Whether the key means the same in both: it lies in the same plugins, and in entries of lists that
// both have.
bool has_place_for(const Json& stored, const Json& resolved, const std::string& key) {
  const auto plugin_at = [](const Json* object) {
    const Json* name = object != nullptr ? find_member(*object, "plugin") : nullptr;
    return name != nullptr ? *name : Json();
  };
  for (std::size_t dot = key.find('.'); dot != std::string::npos; dot = key.find('.', dot + 1)) {
    const std::string outer = key.substr(0, dot);
    const Json *before = find_key(stored, outer), *now = find_key(resolved, outer);
    if (plugin_at(before) != plugin_at(now)) return false;
    if (before == nullptr ? as_index(split_key(outer).back()).has_value()
                          : before->type() != now->type())
      return false;
  }
  return true;
}

}  // namespace

std::vector<ImpliedValue> implied_values(const RunDescription& description) {
  std::vector<ImpliedValue> found;
  add_implied_values(description, core_options(), "", found);
  for (const ChosenPlugin& chosen : description.plugins)
    add_implied_values(description, chosen.library->options(), chosen.key, found);
  return found;
}

Json with_implied_values(Json stored, const RunDescription& description) {
  for (const ImpliedValue& implied : implied_values(description))
    if (find_key(stored, implied.key) == nullptr &&
        has_place_for(stored, *description.resolved, implied.key))
      apply_override(stored, {implied.key, implied.value.dump()});
  return stored;
}

RunDescription keep_former_values(const RunDescription& description, const Json& stored) {
  const Json whole = with_implied_values(stored, description);
  const Provenance& source = *description.provenance;
  std::vector<Override> overrides = source.overrides;
  for (const auto& [key, former, yields] : implied_values(description)) {
    if (!yields || !has_place_for(whole, *description.resolved, key)) continue;
    const Json *before = find_key(whole, key), *now = find_key(*description.resolved, key);
    if (*before != former || *now == former) continue;
    log::info("{} stays {}, as this run began; a new run would take {}", key, former.dump(),
              now->dump());
    overrides.push_back({key, former.dump(), {}, "the checkpoint"});
  }
  if (overrides.size() == source.overrides.size()) return description;
  return make_description(source.original, source.file, source.folder, overrides);
}

}  // namespace folia::core
