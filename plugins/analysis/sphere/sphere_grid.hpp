// Points on the unit sphere, for integrals that converge exponentially.
#pragma once

#include <vector>

#include "folia/tensor.hpp"

namespace folia::sphere {

struct Direction {
  Vec<double> radial;
  std::array<Vec<double>, 2> tangent;  // the unit vectors along theta and phi
  double solid_angle;
};

// Gauss-Legendre rings of equally spaced points. No point lies on a coordinate plane, and the set
// is its own image in each. Harmonics up to l = 2 rings - 1 are integrated exactly.
struct SphereGrid {
  // `rings` is rounded up to an even number.
  explicit SphereGrid(int rings);

  std::vector<double> theta, phi;
  std::vector<Direction> directions;  // [theta][phi]
};

}  // namespace folia::sphere
