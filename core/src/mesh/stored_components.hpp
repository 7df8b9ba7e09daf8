// What each cell of the mesh holds.
#pragma once

#include <algorithm>
#include <vector>

#include "grid/transfer.hpp"
#include "mesh/carried.hpp"

namespace folia::core {

class StoredComponents {
 public:
  explicit StoredComponents(std::vector<Component> components)
      : all_(std::move(components)), carried_(carried_among(all_)) {}

  int count() const { return static_cast<int>(all_.size()); }
  const Component& operator[](int c) const { return all_[c]; }
  const std::vector<Carried>& carried() const { return carried_; }

  // Channels that copy the components of some kinds in place.
  std::vector<Channel> channels(std::initializer_list<int> kinds) const {
    std::vector<Channel> found;
    for (int c = 0; c < count(); ++c)
      if (std::ranges::count(kinds, all_[c].kind) > 0) found.push_back({c, c, all_[c].parity});
    return found;
  }

 private:
  std::vector<Component> all_;
  std::vector<Carried> carried_;
};

}  // namespace folia::core
