#include "psi4/weyl.hpp"

#include <gtest/gtest.h>

#include "analytic_slices.hpp"

namespace folia::sphere {

// The slice t = f(x) has curvature of order one, which must cancel in every non-linear term.
TEST(WeylScalars, VanishOnACurvedSliceOfFlatSpacetime) {
  const Formula slice = [](const Vector& x) {
    // f = 0.3 sin(k . x) + 0.2 x y
    const Vector k{0.9, -0.4, 1.3};
    const Vector df = added(times(0.2, {x[1], x[0], 0}), 0.3 * std::cos(dot(k, x)), k);
    Tensor ddf = isotropic_plus(0, -0.3 * std::sin(dot(k, x)), k);
    ddf(0, 1) += 0.2;
    return SliceData{isotropic_plus(1, -1, df), scaled(ddf, -1 / sqrt(1 - dot(df, df)))};
  };
  const SphereGrid grid(4);
  for (const Direction& direction : grid.directions) {
    const auto [psi4, psi2] = waves::weyl_scalars(direction, geometry_of(slice, direction.radial));
    EXPECT_LT(std::abs(psi4), 1e-5);
    EXPECT_LT(abs(psi2), 1e-5);
  }
}

TEST(WeylScalars, GiveSchwarzschildsMass) {
  const Formula hole = [](const Vector& x) { return kerr::slice_at(2, {}, x); };
  const Direction direction = SphereGrid(4).directions[9];
  const auto [psi4, psi2] =
      waves::weyl_scalars(direction, geometry_of(hole, times(2, direction.radial)));
  EXPECT_LT(std::abs(psi4), 1e-5);
  EXPECT_NEAR(psi2, -2 / std::pow(4.5, 3), 1e-5);
}

TEST(KerrSlice, SatisfiesTheConstraints) {
  const Formula hole = [](const Vector& x) { return kerr::slice_at(1.2, {0.3, -0.6, 0.6}, x); };
  for (const Vector& x : {Vector{0.1, 0.2, 0.15}, {-0.5, 0.3, 0.4}, {1, 0.7, -0.4}}) {
    const Geometry g = geometry_of(hole, x);
    const Tensor gamma_uu = inverse(g.gamma);
    const Vec<Tensor> Gamma = christoffel(g);
    const auto D_K = [&](int k, int i, int j) {
      double sum = g.d_K[k](i, j);
      FOLIA_FOR(l) sum -= Gamma[l](k, i) * g.K(l, j) + Gamma[l](k, j) * g.K(i, l);
      return sum;
    };
    double K_squared = 0;
    Vector momentum{};
    for (int i = 0; i < 3; ++i)
      for (int j = 0; j < 3; ++j)
        for (int k = 0; k < 3; ++k) {
          momentum[i] += gamma_uu(j, k) * (D_K(k, i, j) - D_K(i, j, k));
          FOLIA_FOR(l) K_squared += gamma_uu(i, k) * gamma_uu(j, l) * g.K(i, j) * g.K(k, l);
        }
    EXPECT_NEAR(contract(gamma_uu, g.K), 0, 1e-12);
    EXPECT_NEAR(contract(gamma_uu, ricci(g)) / K_squared, 1, 1e-3);
    EXPECT_LT(length(momentum), 1e-6);
  }
}

}  // namespace folia::sphere
