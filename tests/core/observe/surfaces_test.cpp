#include "observe/surfaces.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace folia::core {

TEST(Surfaces, HoldALopsidedInteriorAndItsImageUntilWithdrawn) {
  constexpr int rings = 33, spokes = 64;
  std::vector<double> radii;  // 1 + 0.3 y / r + 0.2 z / r
  for (int t = 0; t < rings; ++t)
    for (int p = 0; p < spokes; ++p) {
      const double theta = std::numbers::pi * t / (rings - 1),
                   phi = 2 * std::numbers::pi * p / spokes;
      radii.push_back(1 + 0.3 * std::sin(theta) * std::sin(phi) + 0.2 * std::cos(theta));
    }
  const FoliaSurface surface{{0, 0, 5}, rings, spokes, radii.data()};
  Surfaces surfaces;
  publish_surface(surfaces, "egg", &surface);
  const Interiors interiors(surfaces, {{1, 1, 1}, {1, 1, -1}});
  for (const Position& inside : {Position{0, 1.29, 5}, {0, -0.69, 5}, {0, 0, 6.19}, {0, 0, -4.21}})
    EXPECT_TRUE(interiors.contain(inside));
  for (const Position& outside : {Position{0, 1.31, 5}, {0, -0.71, 5}, {0, 0, 6.21}, {0, 0, -4.19}})
    EXPECT_FALSE(interiors.contain(outside));
  publish_surface(surfaces, "egg", nullptr);
  EXPECT_TRUE(surfaces.empty());
}

}  // namespace folia::core
