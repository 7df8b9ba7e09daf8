// The conservative finite difference of fifth order: the sixth-order centred flux, less a
// Lax-Friedrichs term in the fifth difference of the state.
#pragma once

#include "face.hpp"

namespace folia::hydro {

// What turns a cell's conserved variables into their fluxes along one axis, in eqs. (20) to (22).
namespace transport {
enum : int {
  velocity,  // alpha v - beta
  force,     // alpha sqrt(gamma) p
  work,      // alpha sqrt(gamma) p v
  count
};
}

FOLIA_INLINE void set_transport(View cell, View adm, int axis, View out) {
  const Pack rho = cell.get(stored::rho);
  const Mask filled = rho > 0.0;
  if (!any(filled)) return clear(out, transport::count);
  const Pack alpha = adm.get(FOLIA_ADM_ALPHA), sqrt_gamma = adm.get(FOLIA_ADM_SQRT_GAMMA);
  const Pack v = cell.get(stored::W_vel + axis) * rho * sqrt_gamma / cell.get(stored::D);
  const Pack force = alpha * sqrt_gamma * cell.get(stored::press);
  out.set(transport::velocity, select(filled, alpha * v - adm.get(FOLIA_ADM_BETA + axis), Pack{}));
  out.set(transport::force, select(filled, force, Pack{}));
  out.set(transport::work, select(filled, force * v, Pack{}));
}

FOLIA_INLINE Pack fifth_difference(const Six& u) {
  return 10.0 * (u[3] - u[2]) - 5.0 * (u[4] - u[1]) + (u[5] - u[0]);
}

// All views are at the cell above the face.
template <int axis>
FOLIA_INLINE Flux smooth_flux(View cell, View adm, View moving) {
  constexpr std::array centred{1.0 / 60, -8.0 / 60, 37.0 / 60, 37.0 / 60, -8.0 / 60, 1.0 / 60};
  constexpr std::array damped{-1.0 / 60, 5.0 / 60, -10.0 / 60, 10.0 / 60, -5.0 / 60, 1.0 / 60};
  const Six velocity = across_face(moving, transport::velocity, axis);
  const auto larger = [](const Six& u) { return max(u[2], u[3]); };
  const Six gamma = across_face(adm, FOLIA_ADM_GAMMA + symmetric_index(axis, axis), axis);
  const Pack sound = larger(across_face(adm, FOLIA_ADM_ALPHA, axis)) *
                     sqrt(min(larger(across_face(cell, stored::cs2, axis)), 1.0) / larger(gamma));
  const Pack speed = max(abs(velocity[2]), abs(velocity[3])) + sound;

  Six weights;
  const Six rho = across_face(cell, stored::rho, axis);
  FOLIA_UNROLL
  for (int n = 0; n < 6; ++n)
    weights[n] = select(rho[n] > 0.0, centred[n] * velocity[n] - damped[n] * speed, Pack{});
  const auto sum = [](const auto& w, const Six& u) {
    return (w[2] * u[2] + w[3] * u[3]) + (w[1] * u[1] + w[4] * u[4]) + (w[0] * u[0] + w[5] * u[5]);
  };
  const auto advected = [&](int c) { return sum(weights, across_face(cell, c, axis)); };

  Flux flux;
  flux.fluid.D = advected(stored::D);
  FOLIA_FOR(i) flux.fluid.S_d[i] = advected(stored::S + i);
  flux.fluid.S_d[axis] += sum(centred, across_face(moving, transport::force, axis));
  flux.fluid.tau = advected(stored::tau) + sum(centred, across_face(moving, transport::work, axis));
  for (std::size_t n = 0; n < flux.carried.size(); ++n)
    flux.carried[n] = advected(stored::carried[n]);
  return flux;
}

}  // namespace folia::hydro
