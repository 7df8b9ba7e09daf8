// Two waves on the grid are faster than light, and would keep the Courant factor under 0.6. Only
// their shortest modes are unstable, so these terms slow just those. They are of higher order than
// the stencils' errors. docs/equations.md has the derivation.
#pragma once

#include "derivatives.hpp"

namespace folia::conformal {

FOLIA_INLINE void slow_ripples(Variant variant, Pack alpha_squared_f, const Variables& u,
                               const Derivatives& d, const Rates& rates) {
  const bool evolves_K = variant.has_Theta && !variant.evolves_K_hat;
  const Pack K_hat_ripple = evolves_K ? d.K_ripple - 2.0 * d.Theta_ripple : d.K_ripple;
  // The lapse's pulse. A weight above 1 would reverse the shortest waves' restoring force.
  const Pack excess_speed = min(max(alpha_squared_f * square(u.phi) - 1.0, 0.0), 1.0);
  rates.add(slot::alpha, alpha_squared_f * excess_speed * K_hat_ripple);
  // The wave in phi and Theta, at sqrt(4/3) in a checkerboard, which first differences cannot see.
  if (variant.has_Theta) rates.add(slot::phi, (-1.0 / 3) * u.phi * u.alpha * d.Theta_ripple);
}

}  // namespace folia::conformal
