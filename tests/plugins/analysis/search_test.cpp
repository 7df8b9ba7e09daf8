#include <gtest/gtest.h>

#include <numbers>

#include "analytic_slices.hpp"

namespace folia::sphere {
namespace {

using horizons::search;

// Along an oblique axis, so that no symmetry helps.
Vector on_axis(double position) { return times(position / 3, {1, -2, 2}); }

Slice brill_lindquist(double separation, double first_mass = 1, double second_mass = 1) {
  return slice_of([=](const Vector& x) {
    const double psi = 1 + first_mass / (2 * distance(x, on_axis(separation / 2))) +
                       second_mass / (2 * distance(x, on_axis(-separation / 2)));
    return SliceData{isotropic_plus(square(square(psi))), {}};
  });
}

// Flat slices whose observers fall in at a speed v(r). Spheres are trapped where v > 1.
Slice infall(const std::function<double(double)>& v) {
  return slice_of([=](const Vector& x) {
    const double r = length(x), slope = (v(r + 1e-4) - v(r - 1e-4)) / 2e-4;
    return SliceData{isotropic_plus(1), isotropic_plus(v(r) / r, (slope - v(r) / r) / (r * r), x)};
  });
}

std::size_t points_needed(const Slice& slice, const horizons::Target& target, bool has_horizon) {
  std::size_t count = 0;
  const auto counting = [&](const std::vector<Vector>& points) {
    count += points.size();
    return slice(points);
  };
  EXPECT_EQ(search(counting, {target})[0].has_value(), has_horizon);
  return count;
}

}  // namespace

TEST(HorizonSearch, FindsSchwarzschildInPainleveGullstrandSlicesOfAnyMass) {
  for (const double mass : {0.1, 1.0, 12.0}) {
    const Slice slice = infall([=](double r) { return sqrt(2 * mass / r); });
    const auto found = search(slice, {target_at(on_axis(mass))})[0];
    ASSERT_TRUE(found) << mass;
    EXPECT_NEAR(found->irreducible_mass() / mass, 1, 1e-6);
    EXPECT_LT(length(found->centroid), 1e-5 * mass);
  }
}

TEST(HorizonSearch, LeavesAnInnerHorizonForTheOutermost) {
  // v = 1 at r = 1, 2 and 3, and the shell between the last two is trapped.
  const Slice slice =
      infall([](double r) { return 1 - (r - 1) * (r - 2) * (r - 3) / (r * r * r); });
  horizons::Target guessed = target_at({}), tracked = target_at({});
  guessed.radius = 1;
  tracked.expected = round_shape({}, 1);
  for (const auto& target : {target_at({}), guessed, tracked}) {
    const auto found = search(slice, {target})[0];
    ASSERT_TRUE(found);
    EXPECT_NEAR(found->shape.mean_radius(), 3, 1e-5);
  }
}

// The common horizon of two holes of unit mass exists up to a separation of 1.532.
TEST(HorizonSearch, FindsTheCommonHorizonExactlyWhenTheHolesAreCloseEnough) {
  for (const double separation : {0.6, 1.4, 1.531, 1.533, 1.6, 2.5, 8.0}) {
    SCOPED_TRACE(separation);
    const auto found = search(
        brill_lindquist(separation),
        {target_at(on_axis(separation / 2)), target_at({}), target_at(on_axis(-separation / 2))});
    ASSERT_TRUE(found[0] && found[2]);
    // The mass that each hole's other end sees is an upper bound, and a close one.
    const double mass = 1 + 0.5 / separation;
    for (const int hole : {0, 2}) {
      EXPECT_LT(found[hole]->irreducible_mass(), mass + 1e-7);
      EXPECT_GT(found[hole]->irreducible_mass(), 0.995 * mass);
    }
    ASSERT_EQ(found[1].has_value(), separation < 1.532);
    if (!found[1]) continue;
    EXPECT_LT(found[1]->irreducible_mass(), 2);
    EXPECT_GT(found[1]->irreducible_mass(), 1.97);
  }
}

TEST(HorizonSearch, DoesNotTakeTheLargerHoleForTheCommonHorizon) {
  const auto found = search(brill_lindquist(3, 4, 0.5),
                            {target_at({}), target_at(on_axis(1.5)), target_at(on_axis(-1.5))});
  EXPECT_FALSE(found[0]);
  ASSERT_TRUE(found[1] && found[2]);
  EXPECT_NEAR(found[1]->irreducible_mass(), 4 + 1.0 / 3, 0.005);
  EXPECT_NEAR(found[2]->irreducible_mass(), 0.5 + 1.0 / 3, 0.005);
}

TEST(HorizonSearch, ReportsNothingFromMissingOrNoisyData) {
  const auto noisy = [](double amplitude) {
    return slice_of([=](const Vector& x) {
      const double noise = amplitude * std::sin(1e3 * x[0] + 7e2 * x[1] * x[2]);
      return SliceData{isotropic_plus(std::pow(1 + 0.5 / length(x), 4)), isotropic_plus(noise)};
    });
  };
  EXPECT_TRUE(search(noisy(0), {target_at({})})[0]);
  EXPECT_FALSE(search(noisy(0.1), {target_at({})})[0]);
  EXPECT_FALSE(search(noisy(std::nan("")), {target_at({})})[0]);
}

// Interpolated derivatives jump where the stencil changes, so the expansion can skip its zero.
TEST(HorizonSearch, FindsAHorizonThatLiesInAJumpOfTheData) {
  const Slice smooth = infall([](double r) { return sqrt(2 / r); });
  for (const double jump : {1e-4, 3e-4, 1e-3}) {
    const auto jumping = [&](const std::vector<Vector>& points) {
      std::vector<Geometry> geometry = smooth(points);
      for (std::size_t p = 0; p < points.size(); ++p)
        for (int i = 0; i < 3; ++i) geometry[p].K(i, i) += length(points[p]) < 2 ? jump : -jump;
      return geometry;
    };
    const auto found = search(jumping, {target_at({})})[0];
    ASSERT_TRUE(found) << jump;
    EXPECT_NEAR(found->shape.mean_radius() / 2, 1, 2e-4) << jump;
  }
}

TEST(HorizonSearch, NeedsFewPointsToFindNothingAndToTrack) {
  EXPECT_LT(points_needed(infall([](double) { return 0.0; }), target_at({}), false), 2500);
  EXPECT_LT(points_needed(brill_lindquist(4), target_at({}), false), 5000);
  horizons::Target moved = target_at({});
  moved.expected = round_shape(on_axis(0.1), 1.02);
  EXPECT_LT(points_needed(brill_lindquist(0), moved, true), 3500);
}

}  // namespace folia::sphere
