#include "plugins/hydro/valencia/sensors.hpp"

#include <gtest/gtest.h>

#include "fluid_line.hpp"

namespace folia::testing {
namespace {

template <class Profile>
hydro::FaceKind kind_of(const Profile& gas) {
  return hydro::classify_face<1>(FluidLine(gas).cell());
}

template <class Profile>
bool is_heated(const Profile& gas) {
  return any(hydro::is_heated(FluidLine(gas).cell()));
}

TEST(Sensors, AWaveOfTwelveCellsIsSmoothAtEveryPhase) {
  for (int phase = 0; phase < 24; ++phase) {
    const hydro::FaceKind kind = kind_of([=](double y) {
      return Gas{1 + 0.4 * std::sin((y + 0.5 * phase) * std::numbers::pi / 6), 1, 0.5};
    });
    EXPECT_EQ(kind.smoothness[0], 1) << phase;
    EXPECT_FALSE(any(kind.surface)) << phase;
  }
}

TEST(Sensors, AJumpAnywhereInTheStencilIsRoughAndNoSurface) {
  for (int at = -2; at <= 2; ++at)
    for (const Gas& other : {Gas{1.1, 1, 0}, {0.001, 1, 0}, {1, 1, -1}, {0.04, 1e-9, -3}}) {
      const hydro::FaceKind kind = kind_of([=](double y) { return y < at ? Gas{1, 1, 0} : other; });
      EXPECT_EQ(kind.smoothness[0], 0) << at << ' ' << other.rho;
      EXPECT_FALSE(any(kind.surface)) << at << ' ' << other.rho;
    }
}

TEST(Sensors, AMovingStarsEdgeIsASurfaceThatIsNotHeated) {
  for (const auto& [surface, smoothness] : {std::pair{0.6, 0}, {1.5, 1}}) {
    const auto edge = [top = surface](double y) {
      const double rho = std::max(top - y, 0.0);
      return Gas{rho, 0.01 * rho * rho, 0.3, 0.3};
    };
    EXPECT_TRUE(all(kind_of(edge).surface));
    EXPECT_EQ(kind_of(edge).smoothness[0], smoothness);
    EXPECT_FALSE(is_heated(edge));
  }
}

TEST(Sensors, CompressionAndShearLayersHeatButExpansionAndRotationDoNot) {
  EXPECT_TRUE(is_heated([](double y) { return Gas{1, 0.01, -0.01 * y}; }));
  EXPECT_TRUE(is_heated([](double y) { return Gas{1, 0.01, 0, y > 0 ? 0.01 : -0.01}; }));
  EXPECT_FALSE(is_heated([](double y) { return Gas{1, 0.01, 0.01 * y}; }));
  EXPECT_FALSE(is_heated([](double y) { return Gas{1, 0.01, 0, 0.01 * y}; }));
}

}  // namespace
}  // namespace folia::testing
