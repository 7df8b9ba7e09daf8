// The one-dimensional root of primitive recovery (Galeazzi et al. 2013, appendix C): z = W v solves
// z h(z) = r, given the density d = rho W, q = tau / D and r = |S| / D. In an isentropic
// lane, sigma takes the place of q.
#pragma once

#include "isentropes.hpp"

namespace folia::hydro {

struct LorentzRoot {
  Pack d, q, r;
  Pack z_limit;
  Pack sigma;
  Mask isentropic;
  Mask open;  // lanes still searching; the others never change again

  Pack z, lower, upper;
  // At z. The EOS moves eps_given into its range, which gives eps.
  Pack W, rho, eps_given, eps, press, h, cs2;

  FOLIA_INLINE void start() {
    // Exact for dust.
    z = min(r / sqrt(max(square(1.0 + q) - r * r, 1.0)), z_limit);
    lower = Pack{};
    // Past the limit, so that the limit itself gets tried.
    upper = 2.0 * z_limit;
  }

  FOLIA_INLINE void propose() {
    W = sqrt(1.0 + z * z);
    const Pack shared = 1.0 / (W * (1.0 + W));
    rho = d * (1.0 + W) * shared;
    eps_given = W * q - z * r + z * z * W * shared;
  }

  FOLIA_INLINE Mask too_fast() const { return (z >= z_limit) & (z * h < r); }

  // Takes the EOS's answer to the proposal, and moves on the lanes that have not converged.
  FOLIA_INLINE void improve(Pack eos_eps, Pack eos_press, Pack sound_speed_squared, bool bisect) {
    eps = eos_eps;
    press = eos_press;
    cs2 = sound_speed_squared;
    h = 1.0 + eps + press / rho;
    const Pack residual = z * h - r;
    // The state depends on z^2, and rounding in eps grows as h W^2. A NaN ends the search too.
    open &= ((z * h + r) * abs(residual) > 1e-14 * square(h * W * W)) & ~too_fast();
    if (!any(open)) return;

    lower = select(residual < 0.0, z, lower);
    upper = select(residual > 0.0, z, upper);
    // At the root, the slope of z - r / h is 1 - v^2 c_s^2.
    const Pack slope = W * W - z * z * min(sound_speed_squared, 1.0);
    const Pack newton = z - residual * W * W / (h * slope);
    const Pack middle = 0.5 * (lower + upper);
    const Pack next = bisect ? middle : select((newton > lower) & (newton < upper), newton, middle);
    z = select(open, min(next, z_limit), z);
  }
};

// Newton's steps stay inside a bracket. A search that they have not ended goes on by bisection, for
// long enough to close any bracket to rounding.
inline constexpr int newton_steps = 16, bisections = 80;

template <std::size_t capacity>
void solve(std::array<LorentzRoot, capacity>& roots, int count, const EquationOfState& eos,
           const Isentropes* isentropes) {
  EosPacks<capacity> thermal;
  std::array<LorentzRoot*, capacity> searching;
  for (int n = 0; n < count; ++n) searching[n] = &roots[n];

  for (int step = 0; count > 0 && step < newton_steps + bisections; ++step) {
    for (int n = 0; n < count; ++n) {
      searching[n]->propose();
      thermal.rho[n] = eos.in_range(searching[n]->rho);
      thermal.eps[n] =
          select(searching[n]->isentropic, broadcast(coldest), searching[n]->eps_given);
    }
    eos.evaluate(thermal, count);
    bool warm = false;
    for (int n = 0; n < count && isentropes != nullptr; ++n) {
      LorentzRoot& root = *searching[n];
      if (any(root.sigma > 0.0)) {
        warm = true;
        thermal.eps[n] += select(root.sigma > 0.0, isentropes->heat(root.rho, root.sigma), Pack{});
      }
      root.eps_given = select(root.isentropic, thermal.eps[n], root.eps_given);
    }
    if (warm) eos.evaluate(thermal, count);
    int left = 0;
    for (int n = 0; n < count; ++n) {
      searching[n]->improve(thermal.eps[n], thermal.press[n], thermal.sound_speed_squared[n],
                            step >= newton_steps);
      if (any(searching[n]->open)) searching[left++] = searching[n];
    }
    count = left;
  }
}

}  // namespace folia::hydro
