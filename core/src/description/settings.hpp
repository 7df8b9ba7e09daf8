#pragma once

#include "description/description.hpp"

namespace folia::core {

// Fills the name, grid, time, output and checkpoint settings from the description's values, and
// checks what no single declaration can say. Throws BadSetting.
void read_settings(RunDescription& description);

}  // namespace folia::core
