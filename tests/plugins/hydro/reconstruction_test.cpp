#include <gtest/gtest.h>

#include "fluid_line.hpp"
#include "plugins/hydro/valencia/shock_state.hpp"
#include "plugins/hydro/valencia/surface_state.hpp"

namespace folia::testing {
namespace {

using Means = std::array<double, 6>;

struct Face {
  double left, right;
};

auto line_at(const Means& means, int cell) {
  return [&means, cell](int n) { return broadcast(means.at(cell + n)); };
}

// Between the third and the fourth cell.
Face ppm_face(const Means& means) {
  return {hydro::ppm(line_at(means, 2)).upper[0], hydro::ppm(line_at(means, 3)).lower[0]};
}
Face face_keeping_peaks(const Means& means) {
  return {hydro::ppm_keeping_peaks(line_at(means, 2)).upper[0],
          hydro::ppm_keeping_peaks(line_at(means, 3)).lower[0]};
}

TEST(Ppm, IsExactForAMonotonicCubic) {
  const auto primitive = [](double x) { return 3 * x + x * x / 2 + 0.01 * std::pow(x, 4); };
  Means means{};
  for (int i = 0; i < std::ssize(means); ++i) means.at(i) = primitive(i + 1) - primitive(i);
  const Face face = ppm_face(means);
  EXPECT_NEAR(face.left, 3 + 3 + 0.04 * 27, 1e-13);
  EXPECT_NEAR(face.right, 3 + 3 + 0.04 * 27, 1e-13);
}

// The flux's diffusion is in proportion to this jump. A slope hides the ripple from the limiters.
TEST(Ppm, ARippleOnASlopeLeavesAJumpThatDampsIt) {
  Means means{};
  for (int i = 0; i < 6; ++i) means.at(i) = i + (i % 2 == 0 ? -0.01 : 0.01);
  const Face face = ppm_face(means);
  // The weights (2, -13, 47, 27, -3) / 60, with alternating signs.
  EXPECT_NEAR(face.right - face.left, 2 * 0.01 * 32 / 60, 1e-15);
}

TEST(Ppm, KeepsAParabolicPeakWhole) {
  for (const double peak : {-1.5, -1.0, -0.3, 0.0, 0.5, 1.2}) {
    Means means{};
    for (int i = 0; i < 6; ++i) means.at(i) = 20 - square(i - 2.5 - peak) - 1.0 / 12;
    const Face face = face_keeping_peaks(means);
    EXPECT_NEAR(face.left, 20 - square(peak), 1e-13) << peak;
    EXPECT_NEAR(face.right, 20 - square(peak), 1e-13) << peak;
  }
}

TEST(Ppm, GivesNoNegativeDensityAndLeavesEmptyCellsEmpty) {
  const std::array values{0.0, 0.01, 1.0, 1.5, 9.0};
  for (int pattern = 0; pattern < 15625; ++pattern) {
    Means means{};
    for (int i = 0, rest = pattern; i < 6; ++i, rest /= 5) means.at(i) = values.at(rest % 5);
    const Face face = face_keeping_peaks(means);
    ASSERT_TRUE(means[2] == 0 ? face.left == 0 : face.left >= 0) << pattern;
    ASSERT_TRUE(means[3] == 0 ? face.right == 0 : face.right >= 0) << pattern;
  }
}

TEST(Ppm, PressureStaysUniformAcrossAContact) {
  const Means rho{0.1, 0.2, 1, 5, 9, 10};
  Means eps{};
  for (int i = 0; i < 6; ++i) eps.at(i) = 3 / rho.at(i);
  for (const int cell : {2, 3}) {
    const hydro::CellEnds rho_ends = hydro::ppm(line_at(rho, cell));
    const hydro::CellEnds eps_ends =
        hydro::reconstruct_eps(line_at(eps, cell), line_at(rho, cell), rho_ends);
    EXPECT_NEAR(rho_ends.lower[0] * eps_ends.lower[0], 3, 1e-14);
    EXPECT_NEAR(rho_ends.upper[0] * eps_ends.upper[0], 3, 1e-14);
  }
}

TEST(Mp5, KeepsAParabolicPeakWholeAndAStepSharp) {
  Means means{};
  for (int i = 0; i < 6; ++i) means.at(i) = 20 - square(i - 2.2) - 1.0 / 12;
  EXPECT_NEAR(hydro::mp5(line_at(means, 2))[0], 20 - square(0.3), 1e-13);
  for (int step = 1; step < 5; ++step) {
    for (int i = 0; i < 6; ++i) means.at(i) = i < step ? 1 : 7;
    EXPECT_EQ(hydro::mp5(line_at(means, 2))[0], means[2]) << step;
  }
}

TEST(ShockState, PressureStaysUniformAcrossAContact) {
  FluidLine line([](double y) { return Gas{5 + 4.9 * std::tanh(y), 3, 0.4}; });
  for (const hydro::Side& side : {line.below(), line.above()}) {
    const hydro::FaceState state = hydro::shock_state(side, 1);
    EXPECT_NEAR(state.fluid.press[0], 3, 1e-14);
    EXPECT_NEAR(state.fluid.rho[0] * state.per_mass[0][0], std::sqrt(3), 1e-14);
  }
}

TEST(ShockState, OnlyAShockThatTheFluidRunsIntoIsFlattened) {
  const auto departure = [](double wind) {
    FluidLine line([=](double y) {
      const double behind = 0.5 - 0.5 * std::tanh(1.5 * (y + 0.5));
      return Gas{1 + 5 * behind, 0.01 + behind, behind + wind};
    });
    return hydro::shock_state(line.below(), 1).fluid.rho[0] - 3.5;
  };
  EXPECT_NEAR(departure(-1), 0, 1e-14);
  EXPECT_LT(departure(0), -1);
}

// Cell means of a polytrope whose p / rho is a hundredth of the depth below y = surface.
FluidLine star_edge(double surface, double n) {
  return FluidLine(
      [=](double y) {
        const auto mass_above = [&](double at) {
          return std::pow(std::max(surface - at, 0.0), n + 1) / (n + 1);
        };
        const double rho = mass_above(y - 0.5) - mass_above(y + 0.5);
        return Gas{rho, 0.01 * std::pow(rho, 1 + 1 / n), 0};
      },
      1 + 1 / n);
}

TEST(SurfaceState, BothSidesOfTheLastWetFaceHaveTheTrueDensity) {
  for (const auto& [n, error] : {std::pair{1.0, 2e-3}, {0.6, 0.07}, {1.5, 0.06}})
    for (const double surface : {0.4, 0.6, 0.9}) {
      FluidLine line = star_edge(surface, n);
      for (const hydro::Side& side : {line.below(), line.above()})
        EXPECT_NEAR(hydro::surface_state(side).fluid.rho[0], std::pow(surface, n), error)
            << n << ' ' << surface;
    }
}

TEST(SurfaceState, NothingLeaksFromACellThatTheSurfaceCuts) {
  for (const double n : {0.6, 1.0, 1.5})
    for (const double surface : {-0.9, -0.5, -0.1}) {
      FluidLine line = star_edge(surface, n);
      EXPECT_EQ(hydro::surface_state(line.below()).fluid.rho[0], 0) << n << ' ' << surface;
      EXPECT_EQ(hydro::surface_state(line.above()).fluid.rho[0], 0) << n << ' ' << surface;
    }
}

}  // namespace
}  // namespace folia::testing
