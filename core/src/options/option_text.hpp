// Option declarations in words, for messages, help and the reference.
#pragma once

#include <string>
#include <vector>

#include "folia/options.hpp"

namespace folia::core {

std::vector<std::string> option_names(const Options& options);
// Null if none has this name.
const Option* find_option(const Options& options, const std::string& name);

// What one value may be, such as "a number above 0". For a list: what one entry may be.
std::string allowed_entry(const Option& option);
// The same, with "a list" where it applies.
std::string allowed_value(const Option& option);

// Both show members of objects under their dotted paths, with N for an index.
std::string options_as_text(const Options& options);
std::string options_as_markdown(const Options& options);

}  // namespace folia::core
