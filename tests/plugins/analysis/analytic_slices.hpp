// Slices given by formulae, with derivatives from finite differences.
#pragma once

#include <cmath>

#include "apparent_horizon/search.hpp"
#include "plugins/initial_data/kerr/kerr_slice.hpp"

namespace folia::sphere {

using kerr::SliceData;
using Formula = std::function<SliceData(const Vector&)>;

// a delta_ij + b v_i v_j
inline Tensor isotropic_plus(double a, double b = 0, const Vector& v = {}) {
  Tensor t;
  FOLIA_FOR_SYMMETRIC(i, j) t(i, j) = (i == j ? a : 0) + b * v[i] * v[j];
  return t;
}

inline Geometry geometry_of(const Formula& formula, const Vector& x) {
  constexpr double h = 2e-5;
  const SliceData here = formula(x);
  Geometry geometry{here.gamma, here.K, {}, {}, {}};
  // The diagonal terms come first, since the mixed ones need them.
  for (const auto& [k, l] : {std::pair{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}) {
    Vector step{};
    step[k] = step[l] = h;
    const SliceData up = formula(added(x, 1, step)), down = formula(added(x, -1, step));
    for (int c = 0; c < 6; ++c) {
      const auto dd = [&](int a, int b) -> double& {
        return geometry.dd_gamma(a, b).components[c];
      };
      const double above = up.gamma.components[c], below = down.gamma.components[c];
      dd(k, l) = (above - 2 * here.gamma.components[c] + below) / (h * h);
      if (k != l) {
        dd(k, l) = (dd(k, l) - dd(k, k) - dd(l, l)) / 2;
        continue;
      }
      geometry.d_gamma[k].components[c] = (above - below) / (2 * h);
      geometry.d_K[k].components[c] = (up.K.components[c] - down.K.components[c]) / (2 * h);
    }
  }
  return geometry;
}

inline Slice slice_of(const Formula& formula) {
  return [formula](const std::vector<Vector>& points) {
    std::vector<Geometry> result(points.size());
    for (std::size_t p = 0; p < points.size(); ++p) result[p] = geometry_of(formula, points[p]);
    return result;
  };
}

inline horizons::Target target_at(const Vector& centre) { return {centre, 0.02, 50}; }

}  // namespace folia::sphere
