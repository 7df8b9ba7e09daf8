#include "apparent_horizon/expansion.hpp"

#include <cmath>

namespace folia::horizons {

using namespace sphere;

double scaled_expansion(const Direction& direction, const Jet& u, const Geometry& geometry) {
  const Patch patch(direction, u, geometry);
  SurfaceTensor<> null_curvature;
  for (int a = 0; a < 2; ++a)
    for (int b = a; b < 2; ++b)
      null_curvature[a + b] = -dot(patch.normal, patch.bending[a + b]) -
                              project(geometry.K, patch.tangent[a], patch.tangent[b]);
  const double outward = std::exp(u[0]) * project(geometry.gamma, patch.normal, direction.radial);
  return 2 * patch.trace(null_curvature) / (patch.trace({1, 0, 1}) * outward);
}

Jet linearised_expansion(const Direction& direction, const Jet& u, const Geometry& geometry) {
  constexpr double step = 1e-4;
  const auto changed = [&](int entry, double change) {
    Jet varied = u;
    varied[entry] += change;
    if (entry != 0) return scaled_expansion(direction, varied, geometry);
    const Vector shift = times(change * std::exp(u[0]), direction.radial);
    return scaled_expansion(direction, varied, displaced(geometry, shift));
  };
  Jet slopes;
  for (const int entry : {0, jet_d(0), jet_d(1)})
    slopes[entry] = (changed(entry, step) - changed(entry, -step)) / (2 * step);

  const Patch patch(direction, u, geometry);
  for (int a = 0; a < 2; ++a)
    for (int b = a; b < 2; ++b)
      slopes[jet_dd(a, b)] = (a == b ? -2 : -4) * patch.q_uu[a + b] / patch.trace({1, 0, 1});
  return slopes;
}

}  // namespace folia::horizons
