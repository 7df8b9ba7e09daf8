// The life of `folia run`, from its description to its last file.
#pragma once

#include "description/description.hpp"
#include "io/output_folder.hpp"
#include "run/summary.hpp"

namespace folia::core {

// Returns `finished` or `stopped`. Throws BadInput before it changes any output. After any other
// error, summary.json says why if it can. Collective.
RunStatus run(const RunDescription& given, const Path& output, IfOccupied policy);

}  // namespace folia::core
