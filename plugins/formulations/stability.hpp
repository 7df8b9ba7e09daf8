// The von Neumann limit on the time step, for a wave with Kreiss-Oliger dissipation under RK4.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <stdexcept>
#include <utility>

#include "../common/order_option.hpp"
#include "../common/sentence.hpp"
#include "folia/host.hpp"
#include "folia/stencil.hpp"

namespace folia {

// Beyond this Courant factor the formulations slow their shortest waves to light's speed.
inline constexpr double plain_courant_limit = 0.5;

inline bool takes_long_steps(const Host& host) {
  return host.time_step() > plain_courant_limit * host.spacing();
}

// The mode cos(theta (i + j + k)) of d_t^2 u = speed^2 Laplace(u), with both u and d_t u
// dissipated, has the rates 3 dissipation Q +- i speed sqrt(-3 D), where Q and D are what the
// stencils of the dissipation and the second derivative multiply it by. `decay` is what
// damping takes from the mode in a step.
inline bool is_stable(int order, double courant, double dissipation, double lapse_speed,
                      double decay) {
  constexpr int modes = 16;
  for (int n = 1; n <= modes; ++n) {
    const auto wave = [&](int cell) { return std::cos(std::numbers::pi * n / modes * cell); };
    const auto [Q, D] = with_order(order, [&](auto known) {
      const Stencil<known> stencil(1);
      return std::pair(stencil.dissipation(wave), stencil.second(wave));
    });
    double speed_squared = square(lapse_speed);
    if (courant > plain_courant_limit)
      speed_squared =
          std::max(speed_squared * (1 + std::clamp(speed_squared - 1, 0.0, 1.0) * Q), 1.0);
    const std::complex<double> z =
        courant * std::complex(3 * dissipation * Q, std::sqrt(-3 * D * speed_squared)) - decay;
    const auto growth = 1.0 + z * (1.0 + z / 2.0 * (1.0 + z / 3.0 * (1.0 + z / 4.0)));
    if (std::abs(growth) > 1 + 1e-12) return false;
  }
  return true;
}

// `lapse_speed` is that in flat space.
inline void check_stability(const Host& host, int order, double dissipation, double lapse_speed) {
  const auto stable = [&](double courant) {
    return is_stable(order, courant, dissipation, lapse_speed, 0);
  };
  const double courant = host.time_step() / host.spacing();
  if (!(courant > 0) || stable(courant)) return;
  int thousandths = static_cast<int>(1000 * std::min(courant, 1.0));
  while (!stable(thousandths / 1000.0)) --thousandths;
  const std::string message =
      sentence("time.courant = ", courant, " and dissipation = ", dissipation,
               " are unstable together at order ", order,
               ": the shortest waves will grow until the run fails. With this dissipation, "
               "time.courant may be ",
               thousandths / 1000.0, " at most");
  if (courant > plain_courant_limit) throw std::runtime_error(message);
  // A short run may end before the growth shows, and the first release allowed it.
  host.warn(message);
}

// The longest steps leave little of RK4's region to damping. This is the share of the caps in
// damping_limits.hpp that is still stable.
inline double share_of_damping_caps(const Host& host, int order, double dissipation,
                                    double lapse_speed) {
  // Damping acts on one of a wave's two fields, which would make this 0.5. Noise in Z4c
  // needs 0.7 with both caps at work.
  constexpr double decay_at_the_caps = 0.75;
  const double courant = host.time_step() / host.spacing();
  if (!takes_long_steps(host)) return 1;
  int percent = 100;
  while (percent > 1 &&
         !is_stable(order, courant, dissipation, lapse_speed, decay_at_the_caps * percent / 100))
    --percent;
  if (percent < 100)
    host.info(sentence("with steps this long, eta and kappa1 are capped at ", percent,
                       "% of their usual caps"));
  return percent / 100.0;
}

}  // namespace folia
