// The part of a run description that chooses plugins.
#pragma once

#include "description/description.hpp"
#include "options/resolver.hpp"

namespace folia::core {

// Loads the library of each role, checks its options and adds the role to `resolved`.
// Throws BadSetting.
std::vector<ChosenPlugin> resolve_roles(const Provenance& provenance, OptionValues& values,
                                        Json& resolved);

}  // namespace folia::core
