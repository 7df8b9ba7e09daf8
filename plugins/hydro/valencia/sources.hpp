// How the fluid and the spacetime act on each other.
#pragma once

#include "folia/tile.hpp"

namespace folia::hydro {

// Adds -q / time to the rate of each conserved variable q where the lapse is below `lapse`.
struct Removal {
  double lapse, time;
};

// Of D, S and tau.
void write_sources(const Tile& tile, const Removal& removal, View rates);
// Of the carried scalars. The entropy's is the heating mark.
void write_carried_sources(const Tile& tile, const Removal& removal, View rates);
// Adds that mark where the entropy jumps, for an EOS whose own entropy is carried.
void mark_entropy_jumps(const Tile& tile, View temperature, View rates);

void write_stress_energy(const Tile& tile, View adm, View stress_energy);

}  // namespace folia::hydro
