#include "observe/selection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

namespace folia::core {

Selection::Entry Selection::find(const Physics& physics, const std::string& name) {
  const auto among = [&](const std::vector<Component>& components, Origin origin,
                         const Instance* plugin = nullptr) -> std::optional<Entry> {
    const auto found = std::ranges::find(components, name, &Component::name);
    if (found == components.end()) return std::nullopt;
    return Entry{origin, static_cast<int>(found - components.begin()), &*found, plugin};
  };
  if (const auto entry = among(physics.stored, Origin::stored)) return *entry;
  if (const auto entry = among(adm_components(), Origin::adm)) return *entry;
  for (const Instance& plugin : physics.instances)
    if (const auto entry = among(plugin.derived, Origin::derived, &plugin)) return *entry;
  throw std::runtime_error(fmt::format("no field has a component \"{}\"", name));
}

Selection::Selection(const Physics& physics, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    entries_.push_back(find(physics, name));
    entries_.back().place = entries_.size() - 1;
  }
}

bool Selection::has_derived() const {
  return std::ranges::count(entries_, Origin::derived, &Entry::origin) > 0;
}

Selection Selection::part(bool derived) const {
  Selection kept = *this;
  std::erase_if(kept.entries_,
                [&](const Entry& entry) { return (entry.origin == Origin::derived) != derived; });
  return kept;
}

void Selection::evaluate(TileServer& server, std::vector<View>& views) const {
  views.clear();
  for (const Entry& entry : entries_) {
    const View all = entry.origin == Origin::derived ? server.derived(*entry.plugin)
                     : entry.origin == Origin::adm   ? server.adm(0)
                                                     : server.stored();
    views.push_back(all.from(entry.index));
  }
}

}  // namespace folia::core
