#include "sphere/harmonics.hpp"

#include <gtest/gtest.h>

#include <numbers>

#include "sphere/geometry.hpp"
#include "sphere/special_functions.hpp"

namespace folia::sphere {

TEST(SpinWeightedHarmonics, MatchTheirClosedForms) {
  const double theta = 0.7, c = std::cos(theta), s = std::sin(theta), pi = std::numbers::pi;
  EXPECT_NEAR(harmonic(-2, 2, 2, theta), sqrt(5 / (64 * pi)) * square(1 + c), 1e-14);
  EXPECT_NEAR(harmonic(-2, 2, 1, theta), sqrt(5 / (16 * pi)) * s * (1 + c), 1e-14);
  EXPECT_NEAR(harmonic(-2, 2, 0, theta), sqrt(15 / (32 * pi)) * s * s, 1e-14);
  EXPECT_NEAR(harmonic(-2, 2, -1, theta), sqrt(5 / (16 * pi)) * s * (1 - c), 1e-14);
  EXPECT_NEAR(harmonic(-2, 3, 3, theta), -sqrt(21 / (128 * pi)) * s * square(1 + c), 1e-14);
  EXPECT_NEAR(harmonic(0, 1, 1, theta), -sqrt(3 / (8 * pi)) * s, 1e-14);
}

TEST(SpinWeightedHarmonics, AreOrthonormal) {
  const auto nodes = gauss_legendre(34);
  for (const int m : {-8, -1, 0, 2, 5})
    for (const int l : {8, 9, 32})
      for (const int other : {8, 9, 32}) {
        double sum = 0;
        for (const auto& [z, weight] : nodes)
          sum += weight * harmonic(-2, l, m, std::acos(z)) * harmonic(-2, other, m, std::acos(z));
        EXPECT_NEAR(2 * std::numbers::pi * sum, l == other ? 1 : 0, 1e-12);
      }
}

TEST(Harmonics, DifferentiateAndEvaluateASmoothFunction) {
  const Harmonics& harmonics = Harmonics::up_to(16);
  const Vector k{0.3, -0.5, 0.4};
  std::vector<double> values;
  for (const Direction& direction : harmonics.directions())
    values.push_back(std::exp(dot(k, direction.radial)));
  const Spectrum spectrum = harmonics.analyse(values);

  const std::vector<Jet> jets = harmonics.synthesise(spectrum);
  for (std::size_t p = 0; p < jets.size(); ++p) {
    const Direction& direction = harmonics.directions()[p];
    const double n = dot(k, direction.radial);
    const double a = dot(k, direction.tangent[0]), b = dot(k, direction.tangent[1]);
    const Jet expected{1, a, b, a * a - n, a * b, b * b - n};
    for (int t = 0; t < 6; ++t) ASSERT_NEAR(jets[p][t], expected[t] * values[p], 1e-10);
  }
  const double phi = 2;
  EXPECT_NEAR(evaluate(spectrum, std::numbers::pi / 2, {&phi, 1})[0],
              std::exp(k[0] * std::cos(phi) + k[1] * std::sin(phi)), 1e-12);
}

}  // namespace folia::sphere
