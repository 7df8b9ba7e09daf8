// The piecewise parabolic method (Colella and Woodward 1984), without steepening or flattening.
#pragma once

#include <array>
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

// Where rho rises as eps falls, their product at the face would overshoot, and the pressure with
// it. This bounds rho eps by the values in the two cells, or by a smooth peak's.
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

// The range of the four cells about a face, as a share of their size.
FOLIA_INLINE Pack relative_jump(const double* cell, std::ptrdiff_t stride) {
  const auto u = [&](int offset) { return load(cell + offset * stride); };
  const Pack lowest = min(min(u(-2), u(-1)), min(u(0), u(1)));
  const Pack highest = max(max(u(-2), u(-1)), max(u(0), u(1)));
  return (highest - lowest) / (abs(highest) + abs(lowest) + 1e-300);
}

// Reconstructing eps keeps a star's entropy, but at a contact it would make the pressure ring. So
// where rho jumps much more than rho eps, that product is reconstructed instead. A blend joins the
// two, so that rounding cannot flip between them.
FOLIA_INLINE FaceValues reconstruct_eps(const double* eps_cell, const double* rho_cell,
                                        std::ptrdiff_t stride, FaceValues rho) {
  const FaceValues direct =
      keep_pressure_bounded(ppm_keeping_peaks(eps_cell, stride), rho, eps_cell, rho_cell, stride);
  std::array<double, 2 * ppm_reach * lanes> products;
  double* product_cell = &products[ppm_reach * lanes];
  FOLIA_UNROLL
  for (int n = -ppm_reach; n < ppm_reach; ++n)
    store(product_cell + n * lanes, load(rho_cell + n * stride) * load(eps_cell + n * stride));

  // The share rises from 0 to 1 as the product's jump falls from 3/4 to 1/2 of the density's.
  constexpr double least_jump = 1e-3;
  const Pack jump = relative_jump(rho_cell, stride);
  const Pack share = 4.0 * (jump - relative_jump(product_cell, lanes)) / (jump + least_jump) - 1.0;
  const Mask contact = (share > 0.0) & (min(rho.left, rho.right) > 0.0);
  if (!any(contact)) return direct;
  const FaceValues product = ppm_keeping_peaks(product_cell, lanes);
  const auto blend = [&](Pack eps_side, Pack product_side, Pack rho_side) {
    return select(contact, eps_side + min(share, 1.0) * (product_side / rho_side - eps_side),
                  eps_side);
  };
  return {blend(direct.left, product.left, rho.left),
          blend(direct.right, product.right, rho.right)};
}

}  // namespace folia::hydro
