// The Weyl tensor in vacuum, in the frame of a coordinate sphere.
#pragma once

#include <complex>

#include "sphere/geometry.hpp"
#include "sphere/sphere_grid.hpp"

namespace folia::waves {

struct WeylScalars {
  std::complex<double> psi4;  // far away, the second time derivative of h+ - i hx
  double psi2;                // the real part: -M / R^3 around a mass M
};

WeylScalars weyl_scalars(const sphere::Direction& direction, const sphere::Geometry& geometry);

}  // namespace folia::waves
