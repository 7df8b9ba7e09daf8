#pragma once

#include "io/checkpoint.hpp"
#include "run/prepare.hpp"

namespace folia::core {

// Throws BadInput that names a setting which cannot apply to the stored state, and logs the changes
// that can. Collective.
void check_resumable(const Checkpoint& checkpoint, const RunDescription& description,
                     const PreparedRun& prepared);

}  // namespace folia::core
