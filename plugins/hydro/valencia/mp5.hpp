// The monotonicity-preserving reconstruction of fifth order (Suresh and Huynh 1997).
#pragma once

#include "ppm.hpp"

namespace folia::hydro {

FOLIA_INLINE Pack minmod(Pack a, Pack b) { return between(Pack{}, a, b); }

// At the face between u(0) and u(1), from the side of u(0).
template <class Line>
FOLIA_INLINE Pack mp5(const Line& u) {
  const auto curvature = [&](int n) { return u(n - 1) + u(n + 1) - 2.0 * u(n); };
  const auto limited_curvature = [&](int side) {
    const Pack own = curvature(0), other = curvature(side);
    return minmod(minmod(4.0 * own - other, 4.0 * other - own), minmod(own, other));
  };
  const Pack slope = u(0) - u(-1), upper_limit = u(0) + 4.0 * slope;
  const Pack median = 0.5 * (u(0) + u(1) - limited_curvature(1));
  const Pack curved = u(0) + 0.5 * slope + (4.0 / 3) * limited_curvature(-1);
  const Pack lowest = max(min(min(u(0), u(1)), median), min(min(u(0), upper_limit), curved));
  const Pack highest = min(max(max(u(0), u(1)), median), max(max(u(0), upper_limit), curved));
  return between(smooth_ends(u).upper, lowest, highest);
}

}  // namespace folia::hydro
