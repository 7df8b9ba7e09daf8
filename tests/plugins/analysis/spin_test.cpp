#include "isolated_horizon/spin.hpp"

#include <gtest/gtest.h>

#include <numbers>

#include "analytic_slices.hpp"

namespace folia::sphere {
namespace {

// The same slice in coordinates that stretch, shear and bend it.
SliceData warped(const Formula& formula, const Vector& x) {
  const Vector y{1.3 * x[0] + 0.2 * x[1], 0.8 * x[1] + 0.2 * std::sin(2 * x[2]),
                 x[2] + 0.1 * std::cos(3 * x[0])};
  const Vec<Vector> dy{
      {{1.3, 0, -0.3 * std::sin(3 * x[0])}, {0.2, 0.8, 0}, {0, 0.4 * std::cos(2 * x[2]), 1}}};
  const SliceData plain = formula(y);
  SliceData data;
  FOLIA_FOR_SYMMETRIC(i, j) {
    data.gamma(i, j) = project(plain.gamma, dy[i], dy[j]);
    data.K(i, j) = project(plain.K, dy[i], dy[j]);
  }
  return data;
}

// Checks the area, the mass and the spin's magnitude, and returns the spin vector.
Vector expect_kerr(const Formula& formula, double mass, double spin, double tolerance) {
  const Slice slice = slice_of(formula);
  const auto horizon = horizons::search(slice, {target_at({})})[0];
  if (!horizon) {
    ADD_FAILURE() << "no horizon";
    return {};
  }
  const Vector J = horizons::angular_momentum(slice, *horizon);
  const double area = 8 * std::numbers::pi * square(mass) * (1 + sqrt(1 - square(spin)));
  EXPECT_NEAR(horizon->area / area, 1, tolerance);
  EXPECT_NEAR(horizons::christodoulou_mass(*horizon, length(J)) / mass, 1, tolerance);
  EXPECT_NEAR(length(J) / square(mass), spin, tolerance);
  return times(1 / square(mass), J);
}

}  // namespace

TEST(HorizonSpin, MeasuresTiltedKerrHolesOffCentre) {
  for (const double spin : {0.0, 0.01, 0.6, 0.9, 0.99}) {
    SCOPED_TRACE(spin);
    const Vector chi = times(spin / 7, {2, -3, -6});
    const auto hole = [&](const Vector& x) {
      return kerr::slice_at(1.5, chi, added(x, -1, {0.1, 0.2, -0.05}));
    };
    EXPECT_LT(distance(expect_kerr(hole, 1.5, spin, 1e-6), chi), 1e-6);
  }
}

TEST(HorizonSpin, DoesNotDependOnTheCoordinates) {
  for (const double spin : {0.05, 0.85}) {
    SCOPED_TRACE(spin);
    const Formula hole = [&](const Vector& x) { return kerr::slice_at(1, {0, 0, spin}, x); };
    expect_kerr([&](const Vector& x) { return warped(hole, x); }, 1, spin, 1e-5);
  }
}

}  // namespace folia::sphere
