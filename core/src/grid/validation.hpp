#pragma once

#include "grid/grid_spec.hpp"

namespace folia::core {

// Throws BadSetting if the grid cannot be built, cannot nest or breaks its symmetry.
void validate(const GridSpec& spec, int ghost_width = 3);

}  // namespace folia::core
