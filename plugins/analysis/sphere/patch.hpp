// The geometry of a surface r = exp(u(theta, phi)) at one of its points.
#pragma once

#include "sphere/geometry.hpp"
#include "sphere/harmonics.hpp"

namespace folia::sphere {

// The components 00, 01 and 11 of a symmetric tensor on the surface: (A, B) is at A + B.
template <class T = double>
using SurfaceTensor = std::array<T, 3>;

// Indices A and B refer to the unit vectors along theta and phi on the unit sphere.
struct Patch {
  Patch(const Direction& direction, const Jet& u, const Geometry& geometry);

  // q^AB t_AB
  double trace(const SurfaceTensor<>& t) const {
    return q_uu[0] * t[0] + 2 * q_uu[1] * t[1] + q_uu[2] * t[2];
  }

  std::array<Vector, 2> tangent;  // e_A
  Vector normal;                  // outward, of unit length, index up
  SurfaceTensor<> q_dd, q_uu;     // the induced metric
  double area_density;            // per solid angle
  SurfaceTensor<Vector> bending;  // the covariant derivative of e_B along e_A, index down
};

}  // namespace folia::sphere
