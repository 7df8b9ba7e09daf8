// What the high-order scheme reads about a face, and what it finds there.
#pragma once

#include "fluid.hpp"

namespace folia::hydro {

// One component in the six cells about a face, which lies between [2] and [3].
using Six = std::array<Pack, 2 * flux_reach>;

FOLIA_INLINE Six across_face(View upper_cell, int c, int axis) {
  Six values;
  FOLIA_UNROLL
  for (int n = 0; n < 6; ++n)
    values[n] = load(upper_cell.row(c) + (n - flux_reach) * upper_cell.stride(axis));
  return values;
}

FOLIA_INLINE View cell_below(View cell, int axis) {
  return {cell.data - cell.stride(axis), cell.component, cell.y, cell.z};
}

// The cells about one side of a face: cell 0 touches it, and cell 1 lies beyond it. Both sides then
// take the same arithmetic, which keeps mirror symmetry exact.
struct Side {
  View cell;
  std::ptrdiff_t to_face;

  FOLIA_INLINE auto line(int c) const {
    return [centre = cell.row(c), step = to_face](int n) { return load(centre + n * step); };
  }
  // Of `c` over `per`, or 0 in an empty cell.
  FOLIA_INLINE auto ratio(int c, int per) const {
    return [top = line(c), bottom = line(per), rho = line(stored::rho)](int n) {
      return select(rho(n) > 0.0, top(n) / bottom(n), Pack{});
    };
  }
};

using Carried = std::array<Pack, stored::carried.size()>;

// The fluid on one side of a face.
struct FaceState {
  Primitives fluid;
  Carried per_mass;

  FOLIA_INLINE static FaceState of_cell(const Side& side) {
    FaceState state{Primitives::read(side.cell), {}};
    for (std::size_t n = 0; n < stored::carried.size(); ++n)
      state.per_mass[n] = side.ratio(stored::carried[n], stored::D)(0);
    return state;
  }
};

struct Flux {
  Conserved fluid;
  Carried carried;

  FOLIA_INLINE void write(View face) const {
    fluid.write(face);
    for (std::size_t n = 0; n < carried.size(); ++n) face.set(stored::carried[n], carried[n]);
  }
};

// The results of combine(a, b) on each pair of components.
template <class Combine>
FOLIA_INLINE FaceState combined(const FaceState& a, const FaceState& b, const Combine& combine) {
  FaceState result;
  result.fluid.rho = combine(a.fluid.rho, b.fluid.rho);
  result.fluid.eps = combine(a.fluid.eps, b.fluid.eps);
  result.fluid.press = combine(a.fluid.press, b.fluid.press);
  FOLIA_FOR(i) result.fluid.u_u[i] = combine(a.fluid.u_u[i], b.fluid.u_u[i]);
  for (std::size_t n = 0; n < a.per_mass.size(); ++n)
    result.per_mass[n] = combine(a.per_mass[n], b.per_mass[n]);
  return result;
}

template <class Combine>
FOLIA_INLINE Flux combined(const Flux& a, const Flux& b, const Combine& combine) {
  Flux result;
  result.fluid.D = combine(a.fluid.D, b.fluid.D);
  FOLIA_FOR(i) result.fluid.S_d[i] = combine(a.fluid.S_d[i], b.fluid.S_d[i]);
  result.fluid.tau = combine(a.fluid.tau, b.fluid.tau);
  for (std::size_t n = 0; n < a.carried.size(); ++n)
    result.carried[n] = combine(a.carried[n], b.carried[n]);
  return result;
}

template <class T>
FOLIA_INLINE T chosen(Mask mask, const T& yes, const T& no) {
  return combined(yes, no, [mask](Pack a, Pack b) { return select(mask, a, b); });
}

// `flux`, but in the chosen lanes only a share of it, and the rest from `other`.
FOLIA_INLINE Flux mixed(Mask mask, const Flux& flux, Pack share, const Flux& other) {
  return combined(flux, other,
                  [=](Pack a, Pack b) { return select(mask, b + share * (a - b), a); });
}

// 0 up to `start`, and rising linearly to 1 at `end`. A NaN gives 0.
FOLIA_INLINE Pack ramp(Pack value, double start, double end) {
  return min(max(Pack{}, (value - start) * (1 / (end - start))), 1.0);
}

}  // namespace folia::hydro
