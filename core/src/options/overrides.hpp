// Changes to a document from outside it, as --set makes them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "options/json_file.hpp"

namespace folia::core {

struct Override {
  std::string key;                 // such as "analysis.0.plugin"
  std::string value;               // JSON if it parses, otherwise text
  std::filesystem::path folder{};  // relative paths start here; empty for the working directory
  std::string origin = "--set";    // where messages say that the value came from
};

// From arguments of the form KEY.PATH=VALUE. Throws BadInput.
std::vector<Override> parse_overrides(const std::vector<std::string>& arguments);

// Creates missing objects on the way. An index just past a list's end appends, and null removes.
// Throws BadInput. To change a run description, hand the overrides to its loader instead, which
// also follows relative paths and swapped plugins.
void apply_override(Json& document, const Override& change);

}  // namespace folia::core
