#pragma once

#include "grid/grid_spec.hpp"
#include "options/values.hpp"
#include "plugins/library.hpp"
#include "plugins/physics.hpp"
#include "plugins/solution_store.hpp"

namespace folia::core {

// Creates the plugins in this order and checks that they fit together. Call validate(grid) first,
// since plugins trust the grid that they are shown. Collective. Throws BadSetting.
Physics create_physics(const std::vector<ChosenPlugin>& chosen_plugins,
                       const std::shared_ptr<const OptionValues>& values, const GridSpec& grid,
                       const std::shared_ptr<SolutionStore>& store = nullptr);

}  // namespace folia::core
