#pragma once

#include <string>
#include <vector>

namespace folia::app {

// Tries a plugin, given by file or by name, and prints each check's verdict.
int verify_command(const std::string& plugin, const std::vector<std::string>& settings);

}  // namespace folia::app
