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
  for (const std::string& name : names) entries_.push_back(find(physics, name));
}

bool Selection::has_derived() const {
  return std::ranges::count(entries_, Origin::derived, &Entry::origin) > 0;
}

void Selection::evaluate(TileServer& server, std::vector<View>& views) const {
  views.clear();
  for (const Entry& entry : entries_) {
    if (entry.origin == Origin::derived) {
      // A plugin derives all its components at once.
      const auto first = std::ranges::find(entries_, entry.plugin, &Entry::plugin);
      views.push_back(&*first == &entry
                          ? server.derived(*entry.plugin).from(entry.index)
                          : views[first - entries_.begin()].from(entry.index - first->index));
    } else {
      views.push_back(
          (entry.origin == Origin::adm ? server.adm(0) : server.stored()).from(entry.index));
    }
  }
}

}  // namespace folia::core
