// The keys of a run description that are not a plugin's.
#pragma once

#include "folia/options.hpp"

namespace folia::core {

const Options& core_options();

}  // namespace folia::core
