// How the fluid and the spacetime act on each other.
#pragma once

#include "folia/tile.hpp"

namespace folia::hydro {

// Adds -q / time to the rate of each conserved variable q where the lapse is below `lapse`.
struct Removal {
  double lapse, time;
};

// `adm` reaches one cell beyond the tile.
void write_sources(const Tile& tile, View adm, const Removal& removal, View rates);

void write_stress_energy(const Tile& tile, View adm, View stress_energy);

}  // namespace folia::hydro
