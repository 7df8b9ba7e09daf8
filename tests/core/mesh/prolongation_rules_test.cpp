#include "mesh/prolongation_rules.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <random>

#include "grid/nesting.hpp"

namespace folia::core {

TEST(SmoothRule, IsExactForPolynomialsUpToTheSixthDegree) {
  for (int degree = 0; degree <= 6; ++degree) {
    const auto u = [&](double x) { return std::pow(0.3 + 0.4 * x, degree); };
    std::array<double, lanes + 2 * prolongation_reach> coarse{};
    for (int i = 0; double& cell : coarse) cell = u(i++ - prolongation_reach);

    std::array<double, 2 * lanes> fine{};
    SmoothRule::children(coarse.data() + prolongation_reach, 1).store_interleaved(fine.data());
    for (int i = 0; const double cell : fine)
      EXPECT_NEAR(cell, u(0.5 * i++ - 0.25), 1e-14 * coarse.back()) << "degree " << degree;
  }
}

TEST(CarriedRule, KeepsYWithinTheRangeOfTheFilledCells) {
  std::mt19937 engine(1);
  std::uniform_real_distribution<double> uniform(0, 1);
  constexpr int length = lanes + 2;
  int sloped = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    std::array<double, 2 * std::size_t{length}> cells{};  // D, then D Y
    for (int i = 0; i < length; ++i) {
      // Empty cells and debts too, whose Y means nothing.
      cells[i] = trial % 3 == i ? -0.01 * (trial % 2) : std::pow(1e-4, uniform(engine));
      cells[length + i] = cells[i] * (cells[i] > 0 ? 0.2 + 0.1 * uniform(engine) : 50);
    }
    const Children D = ConservedRule::children(&cells[1], 1);
    const Children D_Y = CarriedRule{-length}.children(&cells[length + 1], 1);
    for (int lane = 0; lane < lanes; ++lane) {
      if (!(cells[lane + 1] > 0)) continue;
      EXPECT_EQ(D_Y.mean[lane], cells[length + lane + 1]);
      const Pack lower = D_Y.at(0) / D.at(0), upper = D_Y.at(1) / D.at(1);
      EXPECT_NEAR(lower[lane], 0.25, 0.05);
      EXPECT_NEAR(upper[lane], 0.25, 0.05);
      sloped += std::abs(upper[lane] - lower[lane]) > 1e-3 ? 1 : 0;
    }
  }
  EXPECT_GT(sloped, 50);
}

}  // namespace folia::core
