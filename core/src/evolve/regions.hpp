// Which refinement regions are on, and where.
#pragma once

#include <vector>

#include "grid/nesting.hpp"
#include "observe/records.hpp"

namespace folia::core {

// Notes on the board each condition that is met for the first time.
std::vector<Region> active_regions(const GridSpec& spec, double time, Board& board);

}  // namespace folia::core
