// folia/math.hpp and folia/geometry.hpp, against exact answers.
#include <gtest/gtest.h>

#include "folia/geometry.hpp"
#include "folia/math.hpp"

namespace folia {
namespace {

TEST(Math, FunctionsOfAPackAreWithinOneUnitInTheLastPlace) {
  const auto expect_close = [](double found, long double exact) {
    const double size = std::abs(found);
    EXPECT_LE(std::abs(found - exact), std::nextafter(size, 2 * size) - size) << found;
  };
  for (int n = 0; n < 200; ++n) {
    const Pack x = 1e-15 * std::pow(1.22, n) * (1.0 + 1e-3 * lane_numbers());
    for (int lane = 0; lane < lanes; ++lane) {
      const long double exact = x[lane];
      expect_close(exp(-x)[lane], exp(-exact));
      expect_close(log(x)[lane], log(exact));
      expect_close(cbrt(-x)[lane], cbrt(-exact));
      expect_close(pow(x, 1.75)[lane], pow(exact, 1.75L));
      expect_close(pow(1.5, x)[lane], pow(1.5L, exact));
    }
  }
}

// The unit sphere is psi^-2 delta_ij with psi = (1 + r^2) / 2. Its Ricci tensor is twice its
// metric, and the height h = 1 - 1 / psi has D_i D_j h = -h times the metric. Here the conformal
// metric is w delta_ij with w = exp(a . x), so that it is curved too, and phi = psi sqrt(w).
TEST(Geometry, GivesTheCurvatureOfASphere) {
  const Vec<Pack> x{0.3 + 0.1 * lane_numbers(), broadcast(-0.7), broadcast(0.2)};
  const Vec<Pack> a{broadcast(0.4), broadcast(0.9), broadcast(-0.5)};
  const Pack psi = 0.5 * (1.0 + dot(x, x)), w = exp(dot(a, x)), phi = psi * sqrt(w);
  Sym<Pack> gamma_dd, laplace_gamma, dd_phi, dd_h;
  Sym<Vec<Pack>> d_gamma;
  Vec<Vec<Pack>> d_Gamma;  // of Gamma^k = -a_k / (2 w)
  Vec<Pack> d_phi, d_h;
  FOLIA_FOR(i) {
    d_phi[i] = sqrt(w) * (x[i] + 0.5 * psi * a[i]);
    d_h[i] = x[i] / square(psi);
    FOLIA_FOR(j) {
      const double delta = i == j ? 1 : 0;
      gamma_dd(i, j) = delta * w;
      laplace_gamma(i, j) = delta * dot(a, a);
      FOLIA_FOR(k) d_gamma(i, j)[k] = delta * w * a[k];
      d_Gamma[i][j] = 0.5 * a[i] * a[j] / w;
      dd_phi(i, j) =
          sqrt(w) * (delta + 0.5 * (x[i] * a[j] + x[j] * a[i]) + 0.25 * psi * a[i] * a[j]);
      dd_h(i, j) = (delta - 2.0 * x[i] * x[j] / psi) / square(psi);
    }
  }

  using namespace geometry;
  const Sym<Pack> gamma_uu = inverse(gamma_dd);
  const Connection Gamma = connection_of(gamma_uu, d_gamma);
  const ConformalFactor factor(phi, d_phi, gamma_uu);
  const SplitTensor ricci = physical_ricci(
      conformal_ricci(gamma_dd, gamma_uu, d_gamma, laplace_gamma, Gamma, d_Gamma, Gamma.u), factor,
      covariant_hessian(Gamma, d_phi, dd_phi), gamma_uu);
  const SplitTensor DD_h = physical_hessian(covariant_hessian(Gamma, d_h, dd_h), factor, d_h);

  const auto expect_metric_times = [&](const SplitTensor& t, Pack multiple) {
    FOLIA_FOR_SYMMETRIC(i, j) {
      const Pack error = t.part_dd(i, j) + (t.scalar - multiple / square(phi)) * gamma_dd(i, j);
      EXPECT_TRUE(all(abs(error) < 1e-14)) << i << j;
    }
  };
  expect_metric_times(ricci, broadcast(2));
  expect_metric_times(DD_h, 1.0 / psi - 1.0);
  EXPECT_TRUE(all(abs(physical_trace(ricci, phi, gamma_uu) - 6.0) < 1e-14));
}

}  // namespace
}  // namespace folia
