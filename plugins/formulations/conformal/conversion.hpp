// Between ADM and conformal variables.
#pragma once

#include "folia/tile.hpp"
#include "variables.hpp"

namespace folia::conformal {

// With Theta = Z = B = 0.
template <int Order>
void set_from_adm(const Tile& tile, const View& own, Variant variant);

void write_adm(const Batch& batch, const View& adm, Variant variant);

// Unit determinant, trace-free A, and floors on alpha and phi.
void enforce_algebraic_constraints(const Batch& batch, bool lapse_may_be_negative);

}  // namespace folia::conformal
