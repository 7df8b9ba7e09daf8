#pragma once

#include "equation_of_state.hpp"
#include "folia/tile.hpp"

namespace folia::hydro {

// Through every face of the tile. `adm` reaches one cell beyond it.
void write_fluxes(const Tile& tile, View adm, const EquationOfState& eos,
                  const FoliaMatterRates& out);

}  // namespace folia::hydro
