// Starts a level from the initial data and their perturbations.
#pragma once

#include "mesh/level.hpp"

namespace folia::core {

// Sets the owned cells of the level's state. Not collective.
void set_initial_data(const Physics& physics, const Level& level, ThreadErrors& errors);

// Fills a box around one of this rank's blocks with the ADM components, then the initial ones.
using InitialFill = std::function<void(std::size_t block, const Box& box, const Cells& values)>;

// Lets the plugins set the owned cells of the level's state from these values, but for the
// components `kept`, which stay as they are. Not collective.
void initialise_level(const Physics& physics, const Level& level, double time,
                      const InitialFill& fill, const std::vector<int>& kept, ThreadErrors& errors);

// Throws BadSetting if the data differ at points that the symmetry makes equal.
void check_initial_symmetry(const Physics& physics, const Domain& domain,
                            const std::vector<Boxes>& levels);

}  // namespace folia::core
