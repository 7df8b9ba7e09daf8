// The initial data and their perturbations, on one row of points.
#pragma once

#include <vector>

#include "folia/view.hpp"
#include "plugins/physics.hpp"

namespace folia::core {

struct RowOfPoints {
  int count;
  const double* x;  // padded with its last value
  double y, z;
};

// The ADM components, then the initial ones.
std::vector<Component> initial_components(const Physics& physics);

// Writes those components, with their padding, as the plugin `last` leaves them, or else all.
void evaluate_initial_row(const Physics& physics, const RowOfPoints& points, const View& result,
                          const Instance* last = nullptr);

}  // namespace folia::core
