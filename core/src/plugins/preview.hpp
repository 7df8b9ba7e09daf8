// What plugins can learn of the start of a run while they are created, before any field exists.
#pragma once

#include <span>
#include <vector>

#include "grid/domain.hpp"
#include "plugins/hosted_plugin.hpp"

namespace folia::core {

// The levels at t = 0, but for the few cells that a wider stencil adds to the nesting.
class InitialLevels {
 public:
  explicit InitialLevels(const GridSpec& grid);

  int at(const Position& point) const;

 private:
  Domain domain_;
  std::vector<Boxes> levels_;
};

// Leaves `values` as they are unless these plugins give initial data with this component.
void sample_initial_data(const HostedPlugin::List& plugins, const std::string& component,
                         std::span<const Position> points, double* values);

}  // namespace folia::core
