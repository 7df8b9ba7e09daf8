#pragma once

#include "equation_of_state.hpp"
#include "folia/tile.hpp"

namespace folia::hydro {

// The initial data's fields. Without rho there is no fluid, without eps it is cold, and without
// vel it is at rest. Without Y_e, a hot EOS's matter is in beta-equilibrium.
struct InitialFields {
  View rho, eps, vel, Y_e{};
};

// Sets the conserved variables. Throws if the fields describe no fluid that the EOS knows.
void write_initial_state(const Tile& tile, const InitialFields& fields, const EquationOfState& eos,
                         View own);

}  // namespace folia::hydro
