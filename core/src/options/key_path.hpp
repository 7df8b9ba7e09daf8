// Keys within a document, such as "analysis.0.plugin".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "options/json_file.hpp"

namespace folia::core {

std::string join_key(const std::string& parent, const std::string& name);
std::string join_key(const std::string& parent, std::size_t index);
// Also takes "analysis[0].plugin".
std::vector<std::string> split_key(std::string_view key);
std::optional<std::size_t> as_index(std::string_view part);
// Whether `inner` is `outer` or lies within it.
bool key_covers(std::string_view outer, std::string_view inner);

// The name under which an object has this key, whichever way it spells "centre"; else `name`.
std::string spelling_in(const Json& object, const std::string& name);
// Null if there is none.
const Json* find_member(const Json& object, const std::string& name);
const Json* find_key(const Json& document, std::string_view key);

// A value for a message, on one short line.
std::string quoted_value(const Json& value);

}  // namespace folia::core
