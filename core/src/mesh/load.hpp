// Where a level's work lies.
#pragma once

#include "mesh/level.hpp"

namespace folia::core {

// Boxes that cover the cells where some conserved field is not zero. Collective.
Boxes cells_with_matter(const StoredComponents& components, const Level& level);

}  // namespace folia::core
