// Numbers written as text, with or without a unit.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace folia::core {

// A kind of unit for the core's own options. Its quantities become seconds.
inline constexpr const char* wall_clock_kind = "wall-clock time";

// Converts text such as "7.1 ms" to code units, G = c = M_sun = 1. An empty `kind` allows no unit.
// Throws BadInput with the reason alone.
double parse_quantity(std::string_view text, std::string_view kind);

// The usual spelling of each unit of a kind. Empty if there is no such kind.
std::vector<std::string> units_of(std::string_view kind);

}  // namespace folia::core
