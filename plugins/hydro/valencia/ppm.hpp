// The piecewise parabolic method (Colella and Woodward 1984), without steepening or flattening.
// In each function, u(n) is the mean of the cell n places away.
#pragma once

#include "folia/simd.hpp"

namespace folia::hydro {

// A cell's values at its lower and upper face.
struct CellEnds {
  Pack lower, upper;
};

FOLIA_INLINE Pack between(Pack value, Pack a, Pack b) {
  return min(max(value, min(a, b)), max(a, b));
}

// To fifth order. Neighbours disagree at the face that they share, so the flux damps ripples. With
// one value for both, a moving star fills with them.
template <class Line>
FOLIA_INLINE CellEnds smooth_ends(const Line& u) {
  const auto even = [&](int n) { return u(n) + u(-n) - 2.0 * u(0); };
  const auto odd = [&](int n) { return u(n) - u(-n); };
  const Pack middle = u(0) + (1.0 / 120) * (14.0 * even(1) - even(2));
  const Pack rise = 8.0 * odd(1) - odd(2);
  return {middle - (1.0 / 24) * rise, middle + (1.0 / 24) * rise};
}

// Each end lies between the two cells that share its face, and the parabola is monotonic.
template <class Line>
FOLIA_INLINE CellEnds ppm(const Line& u) {
  const CellEnds smooth = smooth_ends(u);
  const Pack lower = between(smooth.lower, u(-1), u(0)), upper = between(smooth.upper, u(0), u(1));
  const auto monotonic = [&](Pack end, Pack other_end) {
    return between(end, u(0), u(0) + 2.0 * (u(0) - other_end));
  };
  return {monotonic(lower, upper), monotonic(upper, lower)};
}

// PPM would flatten the centre of a star, as it does every extremum. Here a cell that curves down,
// as both its neighbours do, may depart from PPM by half the least of their curvatures, which keeps
// any parabola whole. No value turns negative, and an empty cell, which cannot curve down, stays
// so.
template <class Line>
FOLIA_INLINE CellEnds ppm_keeping_peaks(const Line& u) {
  const auto half_concavity = [&](int n) { return u(n) - 0.5 * (u(n - 1) + u(n + 1)); };
  const Pack slack = max(min(min(half_concavity(-1), half_concavity(0)), half_concavity(1)), 0.0);
  const auto relaxed = [&](Pack smooth, Pack limited) {
    return min(max(smooth, limited - slack), limited + slack);
  };
  const CellEnds smooth = smooth_ends(u), limited = ppm(u);
  return {relaxed(smooth.lower, limited.lower), relaxed(smooth.upper, limited.upper)};
}

// By way of rho eps, which follows the pressure. Reconstructing eps itself would make the pressure
// ring at a contact, and cool the trailing surface of a moving star until it sinks.
template <class Line>
FOLIA_INLINE CellEnds reconstruct_eps(const Line& eps, const Line& rho, CellEnds rho_ends) {
  const CellEnds product = ppm_keeping_peaks([&](int n) { return rho(n) * eps(n); });
  const auto quotient = [&](Pack product_end, Pack rho_end, int side) {
    // Towards a vacuum, rho may vanish faster than the product does.
    const Pack limit = 2.0 * max(abs(eps(0)), abs(eps(side)));
    return select(rho_end > 0.0, min(max(product_end / rho_end, -limit), limit), Pack{});
  };
  return {quotient(product.lower, rho_ends.lower, -1), quotient(product.upper, rho_ends.upper, 1)};
}

}  // namespace folia::hydro
