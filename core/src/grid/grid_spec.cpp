#include "grid/grid_spec.hpp"

#include <algorithm>

namespace folia::core {

int GridSpec::levels() const {
  std::size_t refined = 0;
  for (const RegionSpec& region : regions) refined = std::max(refined, region.radii.size());
  return 1 + static_cast<int>(refined);
}

std::vector<std::array<int, 3>> GridSpec::symmetry_group() const {
  switch (symmetry) {
    case Symmetry::bitant:
      return {{1, 1, 1}, {1, 1, -1}};
    case Symmetry::bitant_pi:
      return {{1, 1, 1}, {1, 1, -1}, {-1, -1, 1}, {-1, -1, -1}};
    case Symmetry::octant:
      return {{1, 1, 1},  {-1, 1, 1},  {1, -1, 1},  {-1, -1, 1},
              {1, 1, -1}, {-1, 1, -1}, {1, -1, -1}, {-1, -1, -1}};
    case Symmetry::none:
      break;
  }
  return {{1, 1, 1}};
}

}  // namespace folia::core
