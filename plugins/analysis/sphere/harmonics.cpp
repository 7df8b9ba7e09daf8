#include "sphere/harmonics.hpp"

#include <cmath>
#include <map>
#include <numbers>

#include "sphere/special_functions.hpp"

namespace folia::sphere {
namespace {

constexpr double full_solid_angle = 4 * std::numbers::pi;

// Turns a complex harmonic of unit norm into a real one of unit mean square.
double real_factor(int m) {
  return (m % 2 == 0 ? 1 : -1) * std::sqrt(full_solid_angle * (m == 0 ? 1 : 2));
}

double azimuthal_factor(int m, double phi) {
  return m >= 0 ? std::cos(m * phi) : std::sin(-m * phi);
}

// Entries with one derivative along phi multiply the azimuthal factor of -m.
Jet polar_factors(int l, int m, double theta) {
  const int k = std::abs(m);
  const auto legendre = [&](int order) { return real_factor(k) * harmonic(0, l, order, theta); };
  const double p = legendre(k);
  const double dp = (std::sqrt((l - k) * (l + k + 1.0)) * legendre(k + 1) -
                     std::sqrt((l + k) * (l - k + 1.0)) * legendre(k - 1)) /
                    2;
  const double cot = 1 / std::tan(theta), rate = m / std::sin(theta);
  const double along_phi = cot * dp - rate * rate * p;
  return {p, dp, -rate * p, -l * (l + 1) * p - along_phi, -rate * (dp - cot * p), along_phi};
}

}  // namespace

int degree_of(const Spectrum& spectrum) {
  return static_cast<int>(std::lround(std::sqrt(spectrum.size()))) - 1;
}

const Harmonics& Harmonics::up_to(int l_max) {
  static std::map<int, Harmonics> built;
  if (!built.contains(l_max)) built.emplace(l_max, Harmonics(l_max));
  return built.at(l_max);
}

Harmonics::Harmonics(int l_max) : l_max_(l_max), grid_(l_max + 4) {
  for (const double theta : grid_.theta)
    for (int l = 0; l <= l_max; ++l)
      for (int m = -l; m <= l; ++m) polar_.push_back(polar_factors(l, m, theta));
  for (int m = -l_max; m <= l_max; ++m)
    for (const double phi : grid_.phi) azimuthal_.push_back(azimuthal_factor(m, phi));
}

std::vector<Jet> Harmonics::synthesise(const Spectrum& spectrum) const {
  const int degree = degree_of(spectrum);
  const std::size_t points = grid_.phi.size();
  std::vector<Jet> jets(directions().size());
  std::vector<double> rows;
  for (std::size_t ring = 0; ring < grid_.theta.size(); ++ring) {
    const Jet* polar = &polar_[ring * mode_count(l_max_)];
    rows.assign(6 * points, 0);
    for (int m = -degree; m <= degree; ++m) {
      Jet sum{};
      for (int l = std::abs(m); l <= degree; ++l)
        for (int t = 0; t < 6; ++t)
          sum[t] += spectrum[mode_index(l, m)] * polar[mode_index(l, m)][t];
      for (int t = 0; t < 6; ++t) {
        const bool turned = t == jet_d(1) || t == jet_dd(0, 1);
        const double* wave = &azimuthal_[(l_max_ + (turned ? -m : m)) * points];
        for (std::size_t p = 0; p < points; ++p) rows[t * points + p] += sum[t] * wave[p];
      }
    }
    for (std::size_t p = 0; p < points; ++p)
      for (int t = 0; t < 6; ++t) jets[ring * points + p][t] = rows[t * points + p];
  }
  return jets;
}

Spectrum Harmonics::analyse(const std::vector<double>& values) const {
  const std::size_t points = grid_.phi.size();
  Spectrum spectrum(mode_count(l_max_));
  for (std::size_t ring = 0; ring < grid_.theta.size(); ++ring) {
    const Jet* polar = &polar_[ring * mode_count(l_max_)];
    for (int m = -l_max_; m <= l_max_; ++m) {
      double sum = 0;
      for (std::size_t p = 0; p < points; ++p)
        sum += values[ring * points + p] * azimuthal_[(l_max_ + m) * points + p];
      sum *= directions()[ring * points].solid_angle / full_solid_angle;
      for (int l = std::abs(m); l <= l_max_; ++l)
        spectrum[mode_index(l, m)] += sum * polar[mode_index(l, m)][0];
    }
  }
  return spectrum;
}

std::vector<double> evaluate(const Spectrum& spectrum, double theta, std::span<const double> phi) {
  const int degree = degree_of(spectrum);
  std::vector<double> values(phi.size());
  for (int m = -degree; m <= degree; ++m) {
    double sum = 0;
    for (int l = std::abs(m); l <= degree; ++l)
      sum += spectrum[mode_index(l, m)] * harmonic(0, l, std::abs(m), theta);
    for (std::size_t p = 0; p < phi.size(); ++p)
      values[p] += real_factor(m) * sum * azimuthal_factor(m, phi[p]);
  }
  return values;
}

}  // namespace folia::sphere
