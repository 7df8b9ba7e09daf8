// Levels and regions from what the plugins need. docs/automatic-grid.md has the rules.
#pragma once

#include <optional>

#include "options/json_file.hpp"
#include "plugins/layout_needs.hpp"

namespace folia::core {

// The keys extent, spacing, symmetry and refinement of a grid that starts with this finest spacing.
// The levels fit into `extent`, if that is given. Throws BadSetting.
Json lay_out_grid(const LayoutNeeds& needs, double finest, std::optional<double> extent);

}  // namespace folia::core
