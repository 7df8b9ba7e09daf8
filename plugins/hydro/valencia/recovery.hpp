// From conserved variables to primitives, and what to do where no fluid has those variables.
#pragma once

#include "equation_of_state.hpp"
#include "folia/tile.hpp"

namespace folia::hydro {

// Densities here are D / sqrt(gamma). Below the lenient density or lapse, an unphysical state is
// repaired in silence; elsewhere it is also rejected. Matter that is too cold is never rejected.
struct Policy {
  double atmosphere_density;
  double lenient_density, lenient_lapse, lenient_lorentz_factor;
};

// Sets the primitives of the batch, and repairs its conserved variables where they need it.
void recover(const Batch& batch, const EquationOfState& eos, const Policy& policy);

}  // namespace folia::hydro
