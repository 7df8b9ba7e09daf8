// Reductions with weights, over parts of the whole space.
#pragma once

#include <span>
#include <vector>

#include "grid/step_count.hpp"
#include "mesh/hierarchy.hpp"
#include "observe/selection.hpp"
#include "observe/surfaces.hpp"

namespace folia::core {

// See FoliaWeightedReduction.
class WeightedReductions {
 public:
  // Throws if one of them is malformed, or names an unknown component.
  WeightedReductions(const Physics& physics, const Domain& domain,
                     std::span<const FoliaWeightedReduction* const> given);

  const Selection& selection() const { return selection_; }
  // Collective.
  std::vector<double> run(const Hierarchy& hierarchy, PerThread<TileServer>& servers,
                          const Interiors& interiors, const StepCount& steps) const;

 private:
  // One element of the symmetry group, with the signs that it gives.
  struct Reflection {
    Position axes;
    double product, mask;
  };
  struct Request : FoliaWeightedReduction {
    // Places in the selection. The last two are -1 if there is none.
    int component_place = 0, weight_place = -1, mask_place = -1;
    std::vector<Reflection> reflections{};

    bool has_plane() const { return normal[0] != 0 || normal[1] != 0 || normal[2] != 0; }
    bool is_plain() const;
  };
  class BoxSum;

  // Fills the requests but for their reflections, and returns the components that they name.
  std::vector<std::string> read(std::span<const FoliaWeightedReduction* const> given);

  std::vector<Request> requests_;
  Selection selection_;
};

}  // namespace folia::core
