#include "mesh/runge_kutta.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace folia::core {

// One step of y' = y^2, whose solution from 1 is 1 / (1 - t).
struct RiccatiStep {
  RiccatiStep(double start, double step) {
    sums[0] = start;
    double rate = 0;
    for (int stage = 0; stage < rk4::stages; ++stage) {
      inputs[stage] = start + rk4::nodes[stage] * step * rate;
      rate = inputs[stage] * inputs[stage];
      sums[stage + 1] = sums[stage] + rk4::weights[stage] * step * rate;
    }
  }
  std::array<double, rk4::stages> inputs{};
  std::array<double, rk4::stages + 1> sums{};
};

TEST(RungeKutta, BlendsMatchTheFineStagesToFourthOrder) {
  for (const double theta : {0.0, 0.5})
    for (int stage = 1; stage < rk4::stages; ++stage) {
      const auto error = [&](double step) {
        const RiccatiStep coarse(1, step), fine(1 / (1 - theta * step), step / 2);
        double blended = coarse.sums[0];
        for (int n = 0; n < rk4::stages; ++n)
          blended += rk4::blend(theta, stage).increments[n] * (coarse.sums[n + 1] - coarse.sums[n]);
        return std::abs(blended - fine.inputs[stage]);
      };
      EXPECT_LE(error(0.01), error(0.02) / 15 + 1e-15) << theta << ' ' << stage;
      EXPECT_LT(error(0.01), 1e-8);
    }
}

}  // namespace folia::core
