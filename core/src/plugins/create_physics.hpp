#pragma once

#include "description/description.hpp"
#include "plugins/physics.hpp"

namespace folia::core {

// Creates the description's plugins and checks that they fit together. Call validate(grid) first,
// since plugins trust the grid that they are shown. Collective. Throws BadSetting, for
// RunDescription::explain. The result does not refer to the description.
Physics create_physics(const RunDescription& description);

}  // namespace folia::core
