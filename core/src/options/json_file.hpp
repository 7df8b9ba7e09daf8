// Reads JSON as people save it: with comments, a byte-order mark, in UTF-8, UTF-16 or UTF-32.
#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

namespace folia::core {

// Keeps keys in the order written. Include <nlohmann/json.hpp> to look inside.
using Json = nlohmann::ordered_json;

// Both throw BadInput with the source, the line and the cause. Neither is collective.
Json read_json_file(const std::filesystem::path& file);
Json parse_json(std::string_view bytes, const std::string& source);

}  // namespace folia::core
