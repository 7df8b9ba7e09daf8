#include "sphere/patch.hpp"

#include <cmath>

namespace folia::sphere {

Patch::Patch(const Direction& direction, const Jet& u, const Geometry& geometry) {
  const double r = std::exp(u[0]);
  for (int a = 0; a < 2; ++a)
    tangent[a] = times(r, added(direction.tangent[a], u[jet_d(a)], direction.radial));

  const Vec<Tensor> connection = christoffel_first_kind(geometry.d_gamma);
  for (int a = 0; a < 2; ++a)
    for (int b = a; b < 2; ++b) {
      const double u_a = u[jet_d(a)], u_b = u[jet_d(b)];
      Vector dd_x = times(r * (u[jet_dd(a, b)] + u_a * u_b - (a == b ? 1 : 0)), direction.radial);
      dd_x = added(added(dd_x, r * u_a, direction.tangent[b]), r * u_b, direction.tangent[a]);
      bending[a + b] = contract(geometry.gamma, dd_x);
      FOLIA_FOR(k) bending[a + b][k] += project(connection[k], tangent[a], tangent[b]);
      q_dd[a + b] = project(geometry.gamma, tangent[a], tangent[b]);
    }

  const double det = q_dd[0] * q_dd[2] - q_dd[1] * q_dd[1];
  q_uu = {q_dd[2] / det, -q_dd[1] / det, q_dd[0] / det};
  area_density = sqrt(det);

  const Vector normal_d = cross(tangent[0], tangent[1]);
  const Vector normal_u = contract(inverse(geometry.gamma), normal_d);
  normal = times(1 / sqrt(dot(normal_u, normal_d)), normal_u);
}

}  // namespace folia::sphere
