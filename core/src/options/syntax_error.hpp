#pragma once

#include <string>
#include <string_view>

namespace folia::core {

// Says which mistake made the JSON parser stop at `offset` with `complaint`, and shows the line.
std::string explain_syntax_error(std::string_view text, std::size_t offset,
                                 std::string_view complaint, const std::string& source);

}  // namespace folia::core
