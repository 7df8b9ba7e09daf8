// Components chosen by name, whether stored, ADM or derived.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "stage/tile_server.hpp"

namespace folia::core {

class Selection {
 public:
  // Throws if a name is unknown.
  Selection(const Physics& physics, const std::vector<std::string>& names);

  std::size_t size() const { return entries_.size(); }
  const Component& component(std::size_t n) const { return *entries_[n].component; }
  // Its place among the stored components, if it is conserved.
  std::optional<int> conserved(std::size_t n) const {
    return component(n).kind == FOLIA_CONSERVED ? std::optional(entries_[n].index) : std::nullopt;
  }
  bool has_derived() const;
  // Its derived components, or the others.
  Selection part(bool derived) const;
  // Of a part's component, in the whole selection.
  std::size_t place(std::size_t n) const { return entries_[n].place; }
  // A view of each component, on the box that the server is on.
  void evaluate(TileServer& server, std::vector<View>& views) const;

 private:
  enum class Origin { stored, adm, derived };
  struct Entry {
    Origin origin;
    int index;
    const Component* component;
    const Instance* plugin;
    std::size_t place = 0;
  };

  static Entry find(const Physics& physics, const std::string& name);

  std::vector<Entry> entries_;
};

}  // namespace folia::core
