// Real functions on the unit sphere, as values on a grid or as sums of harmonics.
#pragma once

#include <span>
#include <vector>

#include "sphere/sphere_grid.hpp"

namespace folia::sphere {

// Coefficients of real harmonics whose mean square is 1, so the first is the function's mean.
// Those with m >= 0 go as cos(m phi), and the others as sin(|m| phi).
using Spectrum = std::vector<double>;

constexpr int mode_index(int l, int m) { return l * (l + 1) + m; }
constexpr int mode_count(int l_max) { return (l_max + 1) * (l_max + 1); }
int degree_of(const Spectrum& spectrum);

// A value, its gradient and its Hessian on the unit sphere, along the unit vectors of theta and
// phi.
using Jet = std::array<double, 6>;
constexpr int jet_d(int a) { return 1 + a; }
constexpr int jet_dd(int a, int b) { return 3 + a + b; }

class Harmonics {
 public:
  // Built at the first call. The grid is finer than the spectrum, which limits aliasing.
  static const Harmonics& up_to(int l_max);

  int l_max() const { return l_max_; }
  const std::vector<Direction>& directions() const { return grid_.directions; }

  // The spectrum may be shorter than this transform's.
  std::vector<Jet> synthesise(const Spectrum& spectrum) const;
  Spectrum analyse(const std::vector<double>& values) const;

 private:
  explicit Harmonics(int l_max);

  int l_max_;
  SphereGrid grid_;
  // The factors in theta of a jet, [ring][mode], and in phi, [l_max + m][point of the ring].
  std::vector<Jet> polar_;
  std::vector<double> azimuthal_;
};

// The function on any one circle of latitude.
std::vector<double> evaluate(const Spectrum& spectrum, double theta, std::span<const double> phi);

}  // namespace folia::sphere
