// Integrals, norms and extrema over the whole space.
#pragma once

#include <span>
#include <vector>

#include "evolve/hierarchy.hpp"
#include "observe/records.hpp"

namespace folia::core {

// Collective. See FoliaReduction.
std::vector<double> reduce(Context& context, const Hierarchy& hierarchy, const Board& board,
                           double time, std::span<const FoliaReduction> reductions);

}  // namespace folia::core
