// The fluxes through every face of a tile, by each scheme.
#pragma once

#include "equation_of_state.hpp"
#include "folia/tile.hpp"

namespace folia::hydro {

// Finite differences of fifth order, which give way to HLLE at shocks and at a star's surface.
void write_high_order_fluxes(const Tile& tile, const FoliaMatterRates& out);

// The paper's finite volumes, of second order.
void write_ppm_fluxes(const Tile& tile, const EquationOfState& eos, const FoliaMatterRates& out);

}  // namespace folia::hydro
