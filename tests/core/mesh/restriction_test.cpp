#include <gtest/gtest.h>

#include <cmath>

#include "tests/core/mesh/two_levels.hpp"

namespace folia::core {
namespace {

constexpr Box restricted_box{{-4, -2, 0}, {6, 4, 4}};

// The largest error in the covered cells, for the power of a linear function.
double restriction_error(int degree) {
  const auto exact = [&](const Position& x) {
    return std::pow(0.3 * x[0] - 0.2 * x[1] + 0.1 * x[2], degree);
  };
  TwoLevels mesh({restricted_box});
  mesh.fill(1, TwoLevels::smooth, exact);
  mesh.fill(1, TwoLevels::conserved, exact);
  mesh.hierarchy.coupling(1).restriction.run(mesh.errors);
  double error = 0;
  for_each_cell(restricted_box.coarsened(), [&](const Index& cell) {
    error = std::max(error, std::abs(mesh.coarse(TwoLevels::smooth, cell) -
                                     exact({cell[0] + 0.5, cell[1] + 0.5, cell[2] + 0.5})));
  });
  return error;
}

TEST(Restriction, IsExactForQuinticsAndNoMore) {
  EXPECT_LT(restriction_error(5), 1e-15);
  // The remainder of Lagrange's formula on the nodes 1/4, 3/4 and 5/4 to each side.
  const double remainder =
      std::pow(0.25 * 0.75 * 1.25, 2) * (std::pow(0.3, 6) + std::pow(0.2, 6) + std::pow(0.1, 6));
  EXPECT_NEAR(restriction_error(6), remainder, 1e-15);
}

TEST(Restriction, KeepsTheSumOfAConservedFieldAndLeavesOtherCellsAlone) {
  TwoLevels mesh({restricted_box});
  for (const int c : {TwoLevels::smooth, TwoLevels::conserved}) {
    mesh.fill(0, c, [](const Position&) { return -1.0; });
    mesh.fill(1, c, [](const Position& x) { return x[0] > 0.5 ? 4 * x[1] * x[1] : 0; });
  }
  mesh.hierarchy.coupling(1).restriction.run(mesh.errors);
  double fine = 0, coarse = 0;
  mesh.for_each(1, TwoLevels::conserved, false, [&](double D, const Position&) { fine += D / 8; });
  for_each_cell(mesh.hierarchy.domain().stored(0), [&](const Index& cell) {
    const double D = mesh.coarse(TwoLevels::conserved, cell);
    if (!restricted_box.coarsened().contains(cell)) {
      ASSERT_EQ(D, -1);
      ASSERT_EQ(mesh.coarse(TwoLevels::smooth, cell), -1);
      return;
    }
    ASSERT_GE(D, 0);
    coarse += D;
  });
  EXPECT_GT(fine, 0);
  EXPECT_EQ(coarse, fine);
}

}  // namespace
}  // namespace folia::core
