// Integrals, norms and extrema over the whole space.
#pragma once

#include <span>
#include <vector>

#include "grid/step_count.hpp"
#include "mesh/hierarchy.hpp"
#include "observe/selection.hpp"
#include "observe/surfaces.hpp"

namespace folia::core {

struct ReductionRequest {
  std::span<const FoliaReduction> reductions;
  const Selection& selection;  // the component of each
  const Interiors& interiors;
  StepCount steps;
};

// Collective. See FoliaReduction.
std::vector<double> reduce(const Hierarchy& hierarchy, PerThread<TileServer>& servers,
                           const ReductionRequest& request);

}  // namespace folia::core
