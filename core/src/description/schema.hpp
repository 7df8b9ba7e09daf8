#pragma once

#include <string>

#include "plugins/catalogue.hpp"

namespace folia::core {

// A JSON Schema (draft 7) for run descriptions that use these plugins. It describes the usual
// spelling of each value; the reader forgives more.
std::string description_schema(const PluginLibraries& libraries);

}  // namespace folia::core
