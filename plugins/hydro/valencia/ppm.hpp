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

// The fourth-order value at the face between b and c, kept between them.
FOLIA_INLINE Pack face_value(Pack a, Pack b, Pack c, Pack d) {
  const Pack inner = b + c;
  return between(0.5 * inner + (1.0 / 12) * (inner - (a + d)), b, c);
}

// The value at one end of a cell's parabola, drawn towards the mean until it is monotonic.
FOLIA_INLINE Pack monotonic_end(Pack end, Pack mean, Pack other_end) {
  return between(end, mean, mean + 2.0 * (mean - other_end));
}

// On both sides of the lower face of `cell`. Both lie between the two cells that share the face.
FOLIA_INLINE FaceValues ppm(const double* cell, std::ptrdiff_t stride) {
  const auto u = [&](int offset) { return load(cell + offset * stride); };
  const Pack below = face_value(u(-3), u(-2), u(-1), u(0));
  const Pack here = face_value(u(-2), u(-1), u(0), u(1));
  const Pack above = face_value(u(-1), u(0), u(1), u(2));
  return {monotonic_end(here, u(-1), below), monotonic_end(here, u(0), above)};
}

}  // namespace folia::hydro
