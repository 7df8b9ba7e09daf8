// What may change when a run goes on from a checkpoint: its own, or in a branch another run's.
#pragma once

#include <optional>

#include "driver/conversion.hpp"
#include "io/checkpoint.hpp"
#include "run/prepare.hpp"

namespace folia::core {

// The user's description, with the former values of options that the checkpoint's run has kept,
// and with its grid in the place of grid.auto's. Collective.
RunDescription description_to_resume(const Checkpoint& checkpoint, const RunDescription& given);

struct Continuation {
  Checkpoint checkpoint;  // without the levels that the run can no longer have
  bool branching = false;
  std::optional<Conversion> conversion{};  // if the plugins cannot take the fields as they are
  std::string history{};
};

// Throws BadInput that names a setting which cannot apply to the stored state, and logs the changes
// that can. Withdraws from the checkpoint's records what those make stale. Collective.
Continuation plan_continuation(const Checkpoint& checkpoint, bool branching,
                               const RunDescription& description, const PreparedRun& prepared,
                               Records& records);

}  // namespace folia::core
