// Values and derivatives at any points of the whole space.
#pragma once

#include <span>

#include "mesh/hierarchy.hpp"
#include "observe/selection.hpp"

namespace folia::core {

// The finest level at a point, or -1 outside the grid.
int level_at(const Hierarchy& hierarchy, const Position& point);

struct InterpolationRequest {
  std::span<const Position> points;
  const Selection& selection;
  int derivatives;
  int coarsest_level;  // that is at the present time
  double time;
  bool bounded;
};

// Collective. See FoliaMoment::interpolate and interpolate_bounded.
void interpolate(const Hierarchy& hierarchy, PerThread<TileServer>& servers,
                 const InterpolationRequest& request, double* result);

}  // namespace folia::core
