#include <gtest/gtest.h>

#include <cmath>

#include "tests/core/mesh/two_levels.hpp"

namespace folia::core {

TEST(Hierarchy, AMovedLevelKeepsItsOldCellsAndProlongsASexticExactlyToTheNewOnes) {
  const auto sextic = [](const Position& x) {
    return std::pow(0.2 * x[0] + 0.1 * x[1] - 0.15 * x[2], 6);
  };
  const Box before{{-4, -4, -4}, {4, 4, 4}};
  TwoLevels mesh({before});
  mesh.fill(0, TwoLevels::smooth, sextic);
  mesh.fill(0, TwoLevels::conserved, [](const Position& x) { return x[0]; });
  for (const int c : {TwoLevels::smooth, TwoLevels::conserved})
    mesh.fill(1, c, [](const Position&) { return 7.0; });

  const Boxes coarsest{mesh.hierarchy.domain().stored(0)};
  EXPECT_FALSE(mesh.hierarchy.regrid({coarsest, {before}}, 1));
  EXPECT_TRUE(mesh.hierarchy.regrid({coarsest, {before.shifted(0, 2)}}, 1));
  EXPECT_EQ(mesh.hierarchy.level(0).covered, Boxes{before.shifted(0, 2).coarsened()});
  mesh.for_each(1, TwoLevels::smooth, false, [&](double u, const Position& x) {
    ASSERT_NEAR(u, x[0] < 2 ? 7 : sextic(x), 1e-15);
  });
  mesh.for_each(1, TwoLevels::conserved, false,
                [&](double D, const Position& x) { ASSERT_EQ(D, x[0] < 2 ? 7 : x[0]); });
}

}  // namespace folia::core
