#pragma once

#include "io/checkpoint.hpp"
#include "run/prepare.hpp"

namespace folia::core {

// The user's description, with the former values of options that the checkpoint's run has kept.
// Collective.
RunDescription description_to_resume(const Checkpoint& checkpoint, const RunDescription& given);

// Throws BadInput that names a setting which cannot apply to the stored state, and logs the changes
// that can. Collective.
void check_resumable(const Checkpoint& checkpoint, const RunDescription& description,
                     const PreparedRun& prepared);

}  // namespace folia::core
