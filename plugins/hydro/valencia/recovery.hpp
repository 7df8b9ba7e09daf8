// From conserved variables to primitives, and what to do where no fluid has those variables.
#pragma once

#include "folia/tile.hpp"
#include "isentropes.hpp"

namespace folia::hydro {

// The core's counters of repaired cells.
struct RepairCounters {
  int emptied, negative_density, too_cold, momentum_above_energy, too_fast, too_dense;
  int too_hot = 0, Y_e_out_of_range = 0, no_root = 0;  // with a hot EOS
};

// Densities here are D / sqrt(gamma). Below the lenient density or lapse, an unphysical state is
// repaired and counted; elsewhere it is also rejected. Matter that is too cold is never rejected.
struct Policy {
  double atmosphere_density;
  double lenient_density, lenient_lapse, lenient_lorentz_factor;
  RepairCounters counters{};
};

// Sets the primitives of the batch, and repairs its conserved variables where they need it. With
// `isentropes`, the entropy sets the energy, except in cells that bear the heating mark, where the
// energy sets the entropy. Without them the batch has only the components of the PPM scheme.
void recover(const Batch& batch, const EquationOfState& eos, const Isentropes* isentropes,
             const Policy& policy);
// The same for a hot EOS, whose own entropy the high-order scheme carries.
void recover_hot(const Batch& batch, const EquationOfState& eos, bool with_entropy,
                 const Policy& policy);

}  // namespace folia::hydro
