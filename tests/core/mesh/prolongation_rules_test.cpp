#include "mesh/prolongation_rules.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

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

}  // namespace folia::core
