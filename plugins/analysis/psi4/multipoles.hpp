// Psi4 on a sphere about the origin, in harmonics of spin weight -2.
#pragma once

#include <complex>
#include <vector>

#include "sphere/geometry.hpp"
#include "sphere/sphere_grid.hpp"

namespace folia::waves {

struct Mode {
  int l, m;
  std::complex<double> psi4;
};

struct Multipoles {
  std::vector<Mode> modes;  // from l = 2
  double enclosed_mass;     // from Psi2; a rough value, good far from the source
};

class Extractor {
 public:
  explicit Extractor(int l_max);

  std::vector<sphere::Vector> points(double radius) const;
  Multipoles extract(const sphere::Slice& slice, double radius) const;

 private:
  int l_max_;
  sphere::SphereGrid grid_;
  std::vector<Mode> empty_modes_;
  std::vector<double> polar_;                    // [ring][mode]
  std::vector<std::complex<double>> azimuthal_;  // exp(-i m phi), [l_max + m][point of the ring]
};

}  // namespace folia::waves
