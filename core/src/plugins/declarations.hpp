// Checks of what a library says about itself. Both throw BadInput with the cause alone.
#pragma once

#include <string>

#include "folia/options.hpp"

namespace folia::core {

// The ABI version first; then sizes, the name, the kind, and the interfaces against the kind.
void check_plugin_declaration(const FoliaPlugin* plugin, const std::string& file_stem);

Options import_options(const FoliaOption* const* declared);

}  // namespace folia::core
