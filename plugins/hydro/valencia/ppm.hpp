// The piecewise parabolic method (Colella and Woodward 1984), without steepening or flattening.
#pragma once

#include <cstddef>

#include "folia/simd.hpp"

namespace folia::hydro {

inline constexpr int ppm_reach = 3;

struct FaceValues {
  Pack left, right;
};

FOLIA_INLINE Pack between(Pack value, Pack a, Pack b) {
  return min(max(value, min(a, b)), max(a, b));
}

// The fourth-order value at the face between b and c.
FOLIA_INLINE Pack face_value(Pack a, Pack b, Pack c, Pack d) {
  const Pack inner = b + c;
  return 0.5 * inner + (1.0 / 12) * (inner - (a + d));
}

// The value at one end of a cell's parabola, drawn towards the mean until it is monotonic.
FOLIA_INLINE Pack monotonic_end(Pack end, Pack mean, Pack other_end) {
  return between(end, mean, mean + 2.0 * (mean - other_end));
}

// On both sides of the lower face of `cell`. Both lie between the two cells that share the face.
FOLIA_INLINE FaceValues ppm(const double* cell, std::ptrdiff_t stride) {
  const auto u = [&](int offset) { return load(cell + offset * stride); };
  const auto face = [&](int n) {
    return between(face_value(u(n - 2), u(n - 1), u(n), u(n + 1)), u(n - 1), u(n));
  };
  const Pack here = face(0);
  return {monotonic_end(here, u(-1), face(-1)), monotonic_end(here, u(0), face(1))};
}

// PPM would flatten the centre of a star, as it does every extremum. Here a cell that curves down,
// as both its neighbours do, may depart from PPM by half the least of their curvatures, which keeps
// any parabola whole. No value turns negative, and an empty cell, which cannot curve down, stays
// so.
FOLIA_INLINE FaceValues ppm_keeping_peaks(const double* cell, std::ptrdiff_t stride) {
  const auto u = [&](int offset) { return load(cell + offset * stride); };
  const auto half_concavity = [&](int n) { return u(n) - 0.5 * (u(n - 1) + u(n + 1)); };
  const Pack smooth = face_value(u(-2), u(-1), u(0), u(1));
  const Pack at_face = min(half_concavity(-1), half_concavity(0));
  const auto relaxed = [&](Pack limited, int outer) {
    const Pack slack = max(min(at_face, half_concavity(outer)), 0.0);
    return min(max(smooth, limited - slack), limited + slack);
  };
  const FaceValues limited = ppm(cell, stride);
  return {relaxed(limited.left, -2), relaxed(limited.right, 1)};
}

// Across a contact rho rises as eps falls, and their product at the face would overshoot, and the
// pressure with it. This bounds rho eps by the values in the two cells, or by a smooth peak's.
FOLIA_INLINE FaceValues keep_pressure_bounded(FaceValues eps, FaceValues rho,
                                              const double* eps_cell, const double* rho_cell,
                                              std::ptrdiff_t stride) {
  const auto e = [&](int n) { return load(rho_cell + n * stride) * load(eps_cell + n * stride); };
  const Pack lowest = min(e(-1), e(0));
  const Pack highest = max(max(e(-1), e(0)), face_value(e(-2), e(-1), e(0), e(1)));
  const auto bounded = [&](Pack eps_side, Pack rho_side) {
    const Pack given = rho_side * eps_side, allowed = min(max(given, lowest), highest);
    const Mask moved = (allowed != given) & (rho_side > 0.0);
    return any(moved) ? select(moved, allowed / rho_side, eps_side) : eps_side;
  };
  return {bounded(eps.left, rho.left), bounded(eps.right, rho.right)};
}

}  // namespace folia::hydro
