#include "psi4/multipoles.hpp"

#include <numbers>

#include "psi4/weyl.hpp"
#include "sphere/special_functions.hpp"

namespace folia::waves {

using namespace sphere;

// The extra rings keep harmonics up to l_max + 23 from being mistaken for those asked for.
Extractor::Extractor(int l_max) : l_max_(l_max), grid_(l_max + 12) {
  for (int l = 2; l <= l_max; ++l)
    for (int m = -l; m <= l; ++m) empty_modes_.push_back({l, m, 0});
  for (const double theta : grid_.theta)
    for (const Mode& mode : empty_modes_) polar_.push_back(harmonic(-2, mode.l, mode.m, theta));
  for (int m = -l_max; m <= l_max; ++m)
    for (const double phi : grid_.phi) azimuthal_.push_back(std::polar(1.0, -m * phi));
}

std::vector<Vector> Extractor::points(double radius) const {
  std::vector<Vector> result;
  result.reserve(grid_.directions.size());
  for (const Direction& direction : grid_.directions)
    result.push_back(times(radius, direction.radial));
  return result;
}

Multipoles Extractor::extract(const Slice& slice, double radius) const {
  const std::vector<Geometry> geometry = slice(points(radius));
  const std::size_t meridians = grid_.phi.size();
  Multipoles result{empty_modes_, 0};
  auto polar = polar_.begin();
  for (std::size_t first = 0; first < geometry.size(); first += meridians) {
    std::vector<std::complex<double>> fourier(2 * l_max_ + 1);
    for (std::size_t p = 0; p < meridians; ++p) {
      const Direction& direction = grid_.directions[first + p];
      const Geometry& here = geometry[first + p];
      const auto [psi4, psi2] = weyl_scalars(direction, here);
      for (std::size_t m = 0; m < fourier.size(); ++m)
        fourier[m] += direction.solid_angle * psi4 * azimuthal_[m * meridians + p];

      const Vector& e_phi = direction.tangent[1];
      const double areal_radius = radius * sqrt(project(here.gamma, e_phi, e_phi));
      result.enclosed_mass -=
          direction.solid_angle / (4 * std::numbers::pi) * psi2 * std::pow(areal_radius, 3);
    }
    for (Mode& mode : result.modes) mode.psi4 += *polar++ * fourier[l_max_ + mode.m];
  }
  return result;
}

}  // namespace folia::waves
