#include <gtest/gtest.h>

#include "fluid_line.hpp"
#include "plugins/hydro/valencia/hlle.hpp"
#include "plugins/hydro/valencia/positivity.hpp"

namespace folia::testing {
namespace {

// At the face y = 0, where fill(cell, y) sets each of the four cells about it.
template <class Fill>
hydro::FaceMetric<1> metric_between(const Fill& fill) {
  std::array<double, 4 * lanes * FOLIA_ADM_COMPONENTS> numbers{};
  const View adm(numbers.data(), 4 * lanes, lanes);
  for (int j = 0; j < 4; ++j) fill(adm.at(0, j), j - 1.5);
  return hydro::FaceMetric<1>(adm.at(0, 2));
}

TEST(FaceMetric, WhatSetsTheFluxOfMassIsExactForACubic) {
  const auto metric = metric_between([](View cell, double y) {
    const double change = y * (0.1 + y * (0.02 - 0.01 * y));
    cell.set(FOLIA_ADM_ALPHA, 0.6 + change);
    cell.set(FOLIA_ADM_BETA + 1, -0.05 + change);
    cell.set(FOLIA_ADM_SQRT_GAMMA, 4 - change);
  });
  EXPECT_NEAR(metric.alpha[0], 0.6, 1e-15);
  EXPECT_NEAR(metric.beta[0], -0.05, 1e-15);
  EXPECT_NEAR(metric.sqrt_gamma[0], 4, 1e-15);
}

TEST(FaceMetric, StaysPositiveBesideAPuncture) {
  const auto metric = metric_between([](View cell, double y) {
    cell.set(FOLIA_ADM_ALPHA, std::pow(y, 4));
    cell.set(FOLIA_ADM_SQRT_GAMMA, std::pow(y + 1.8, -6));
  });
  EXPECT_GT(metric.alpha[0], 0);
  EXPECT_GT(metric.sqrt_gamma[0], 0);
}

// A sound front at the coordinate speed lambda is null in the acoustic metric
// c_s^2 g^ab - (1 - c_s^2) u^a u^b.
TEST(Hlle, WaveSpeedsAreSoundConesOfAGeneralMetric) {
  const double alpha = 0.6, beta = -0.2, c2 = 0.3;
  const Sym<double> gamma_dd{{1.7, 0.3, -0.2, 2.1, 0.4, 1.2}};
  const Vec<double> u_u{0.7, -0.5, 1.1};
  const auto metric = metric_between([&](View cell, double) {
    cell.set(FOLIA_ADM_ALPHA, alpha);
    cell.set(FOLIA_ADM_BETA + 1, beta);
    cell.set(FOLIA_ADM_GAMMA, gamma_dd);
  });
  const hydro::Primitives fluid{broadcast(1),
                                broadcast(0.5),
                                broadcast(0.4),
                                {broadcast(u_u[0]), broadcast(u_u[1]), broadcast(u_u[2])}};
  const hydro::FaceSide<1> side(fluid, broadcast(c2), metric);

  const double W = std::sqrt(1 + dot(contract(gamma_dd, u_u), u_u));
  for (const double lambda : {side.slowest[0], side.fastest[0]}) {
    const double normal = (lambda + beta) / alpha;
    EXPECT_NEAR(c2 * (inverse(gamma_dd)(1, 1) - square(normal)),
                (1 - c2) * square(u_u[1] - W * normal), 1e-14);
  }
  EXPECT_LT(side.slowest[0], side.fastest[0]);

  // Eqs. (20) to (22), with the same state on both sides.
  const double root = std::sqrt(determinant(gamma_dd)), v = u_u[1] / W, w = alpha * v - beta;
  const hydro::Conserved flux = hydro::Hlle(side, side, broadcast(root)).flux();
  EXPECT_NEAR(flux.D[0], root * W * w, 1e-13);
  EXPECT_NEAR(flux.tau[0], root * ((1.9 * W * W - 0.4 - W) * w + alpha * 0.4 * v), 1e-13);
  for (int i = 0; i < 3; ++i)
    EXPECT_NEAR(flux.S_d.at(i)[0],
                root * (1.9 * W * contract(gamma_dd, u_u).at(i) * w + (i == 1 ? alpha * 0.4 : 0)),
                1e-13);
}

// The divergence of the flux of a wave that a uniform wind carries, against its exact value.
double smooth_flux_error(double spacing) {
  const auto rho = [](double x) { return 2 + std::sin(x); };
  const auto flux = [&](double face) {
    FluidLine line([&](double y) { return Gas{rho(face + spacing * y), 1, 0.75}; });
    return hydro::smooth_flux<1>(line.cell(), line.adm(), line.moving()).fluid.D[0];
  };
  return (flux(0.7 + spacing / 2) - flux(0.7 - spacing / 2)) / spacing - 0.75 * std::cos(0.7);
}

TEST(SmoothFlux, ItsDifferenceIsTheDerivativeToFifthOrder) {
  EXPECT_NEAR(std::log2(smooth_flux_error(0.1) / smooth_flux_error(0.05)), 5, 0.05);
}

TEST(SmoothFlux, AUniformScalarMovesWithTheMass) {
  FluidLine line([](double y) {
    const double rho = 2 + std::sin(y);
    return Gas{rho, 9 * rho * rho, 0.3 * y};
  });
  const hydro::Flux flux = hydro::smooth_flux<1>(line.cell(), line.adm(), line.moving());
  EXPECT_NEAR(flux.carried[0][0] / flux.fluid.D[0], 3, 1e-13);
}

TEST(Positivity, AFluxThatWouldDrainACellIsCutBack) {
  FluidLine line([](double) { return Gas{1, 1, 0}; });
  const hydro::Positivity<1> positivity(line.cell(), line.adm(), line.moving(), 0.25);
  const auto margins = [&](double mass_flux) {
    return positivity.margins({broadcast(mass_flux), {Pack{}, broadcast(1), Pack{}}, Pack{}});
  };
  // In half a cell's width of time, a flux of 2 empties the cell that it leaves.
  for (const double direction : {-1, 1}) {
    EXPECT_FALSE(any(hydro::is_negative(margins(1.99 * direction))));
    EXPECT_TRUE(all(hydro::is_negative(margins(2.01 * direction))));
    EXPECT_NEAR(8 * hydro::allowed_share(margins(8 * direction), margins(0))[0], 1.8, 1e-14);
  }
}

}  // namespace
}  // namespace folia::testing
