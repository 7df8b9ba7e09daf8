// Starts a level from the initial-data plugin.
#pragma once

#include "mesh/level.hpp"

namespace folia::core {

// Sets the owned cells of the level's state. Not collective.
void set_initial_data(const Physics& physics, const Level& level, ThreadErrors& errors);

// Throws BadSetting if the data differ at points that the symmetry makes equal.
void check_initial_symmetry(const Physics& physics, const Domain& domain,
                            const std::vector<Boxes>& levels);

}  // namespace folia::core
