// Classical RK4, and the values within a coarse step that a fine level's stages need.
#pragma once

#include <array>

namespace folia::core::rk4 {

inline constexpr int stages = 4;
// Each stage's time within the step. Its input is the start plus that multiple of the rate before.
inline constexpr std::array<double, stages> nodes{0, 0.5, 0.5, 1};
inline constexpr std::array<double, stages> weights{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};

// An input to a fine stage, from the coarse step's partial sums S_0 (the start) to S_4 (the end).
struct Blend {
  // Of smooth fields: S_0 + sum of increments[n] (S_(n+1) - S_n).
  std::array<double, stages> increments{};
  // The time within the coarse step. Conserved fields are linear in it, which keeps their signs.
  double fraction = 0;
};

// For the fine step that starts at the fraction `theta` of the coarse one. A stage's input is not
// the solution at its time, so the dense output is expanded as that stage would expand it
// (Mongwane, arXiv:1504.07609).
constexpr Blend blend(double theta, int stage) {
  constexpr double h = 0.5;
  // Each coarse stage's weight in the dense output, as coefficients of theta, theta^2 and theta^3.
  constexpr std::array<std::array<double, 3>, stages> dense{
      {{1, -1.5, 2.0 / 3}, {0, 1, -2.0 / 3}, {0, 1, -2.0 / 3}, {0, -0.5, 2.0 / 3}}};
  // Its weight in f_y y'' = 4 (k3 - k2).
  constexpr std::array<double, stages> jacobian{0, -4, 4, 0};

  Blend result{{}, theta + h * nodes[stage]};
  for (int n = 0; n < stages; ++n) {
    const auto [a, b, c] = dense[n];
    const double y = theta * (a + theta * (b + theta * c));
    const double dy = a + theta * (2 * b + 3 * theta * c), d2y = 2 * b + 6 * theta * c, d3y = 6 * c;
    const double midpoint = h * dy + h * h / 2 * d2y + h * h * h / 8 * d3y;
    const std::array<double, stages> rate_before{0, h * dy, midpoint - h * h * h / 8 * jacobian[n],
                                                 midpoint + h * h * h / 8 * jacobian[n]};
    result.increments[n] = (y + nodes[stage] * rate_before[stage]) / weights[n];
  }
  return result;
}

}  // namespace folia::core::rk4
