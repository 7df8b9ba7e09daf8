// Newton's method for a marginally trapped surface near a guess.
#pragma once

#include <optional>

#include "sphere/horizon_record.hpp"

namespace folia::horizons {

// A surface has a mean radius of at least this many cells.
inline constexpr double fewest_cells = 2;

// Moves outward where the guess is trapped and inward where it is not, so it reaches only surfaces
// with trapped ones inside and untrapped ones outside. Gives nothing unless it has converged.
// `spacing` is that of the data behind the slice.
std::optional<sphere::Horizon> converge(const sphere::Slice& slice, sphere::Shape guess,
                                        double spacing);

}  // namespace folia::horizons
