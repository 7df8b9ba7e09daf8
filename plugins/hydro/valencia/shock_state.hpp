// The fluid at a face near a shock or a contact: MP5, flattened inside slow, strong shocks.
#pragma once

#include "face.hpp"
#include "mp5.hpp"

namespace folia::hydro {

// Colella and Woodward's, from 0 to 1, for the cell `at` places towards the face. `direction` is +1
// if that is up the axis. A narrow shock that the fluid runs into leaves ripples behind it. One
// that runs into fluid at rest leaves none, and stays sharp.
template <class Line>
FOLIA_INLINE Pack flattening(const Line& p, const Line& u, double direction, int at) {
  const Pack jump = abs(p(at + 1) - p(at - 1));
  const Mask shock =
      (jump > min(p(at + 1), p(at - 1)) / 3.0) & (direction * (u(at - 1) - u(at + 1)) > 0.0);
  // The speeds at which the two sides approach the shock.
  const Pack from_below = direction * u(at - 2), from_above = -direction * u(at + 2);
  const Mask faces_up = p(at + 1) < p(at - 1);
  const Pack upstream = select(faces_up, from_above, from_below);
  const Pack downstream = select(faces_up, from_below, from_above);
  const Pack slow =
      ramp((upstream + min(downstream, 0.0)) / (abs(upstream) + abs(downstream)), 0.2, 0.45);
  return select(shock, slow * ramp(jump / abs(p(at + 2) - p(at - 2)), 0.5, 0.75), Pack{});
}

FOLIA_INLINE FaceState shock_state(const Side& side, int axis) {
  const auto rho = side.line(stored::rho);
  // A density stays above a part of the thinner cell's.
  const auto density = [](const auto& q) { return max(mp5(q), 0.25 * min(q(0), q(1))); };
  // The eps of bound nuclei is negative.
  const auto signed_density = [](const auto& q) {
    const Pack lower = min(q(0), q(1));
    return max(mp5(q), min(0.25 * lower, 4.0 * lower));
  };
  FaceState state;
  state.fluid.rho = select(rho(0) > 0.0, density(rho), Pack{});
  // By way of rho q, which follows the pressure. From q itself the pressure would ring at a
  // contact.
  const auto per_mass = [&](const auto& q, const auto& reconstruct) {
    const Pack product = reconstruct([&](int n) { return rho(n) * q(n); });
    // Towards a vacuum, rho may vanish faster than the product does.
    const Pack limit = 2.0 * max(abs(q(0)), abs(q(1)));
    return select(state.fluid.rho > 0.0, between(product / state.fluid.rho, -limit, limit), Pack{});
  };
  state.fluid.eps = per_mass(side.line(stored::eps), signed_density);
  state.fluid.press = state.fluid.rho * per_mass(side.ratio(stored::press, stored::rho), density);
  FOLIA_FOR(i) {
    const auto u = side.line(stored::W_vel + i);
    // PPM, since MP5's overshoots in a fast fan make false shocks. An empty cell has no velocity.
    state.fluid.u_u[i] = ppm([&](int n) { return select(rho(n) > 0.0, u(n), u(0)); }).upper;
  }
  for (std::size_t n = 0; n < state.per_mass.size(); ++n)
    state.per_mass[n] = per_mass(side.ratio(stored::carried[n], stored::D), density);

  const auto p = side.line(stored::press), u = side.line(stored::W_vel + axis);
  const double direction = side.to_face > 0 ? 1 : -1;
  const Pack flat = max(flattening(p, u, direction, 0), flattening(p, u, direction, 1));
  return combined(state, FaceState::of_cell(side),
                  [flat](Pack end, Pack mean) { return end + flat * (mean - end); });
}

}  // namespace folia::hydro
