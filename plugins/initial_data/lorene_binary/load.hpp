// Reads a resu.d file of LORENE's Bin_star codes.
#pragma once

#include <string>

#include "solution.hpp"

namespace folia::lorene {

// LORENE runs in a child process. Throws std::runtime_error with the cause.
Solution load(const std::string& path);

// If the stars are equal to the solver's accuracy, makes each the exact image of the other.
bool symmetrise_twins(Solution& solution);

}  // namespace folia::lorene
