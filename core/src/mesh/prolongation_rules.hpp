// From coarse cells to their two children along one axis.
#pragma once

#include <cstddef>
#include <utility>

#include "folia/simd.hpp"

namespace folia::core {

// The children are mean - half_step and mean + half_step.
struct Children {
  Pack mean, half_step;

  FOLIA_INLINE Pack at(int fine_index) const {
    return (fine_index & 1) != 0 ? mean + half_step : mean - half_step;
  }

  // Where the Pack runs along the refined axis: writes the children of each lane side by side.
  FOLIA_INLINE void store_interleaved(double* to) const {
    const Pack lower = at(0), upper = at(1);
    [&]<std::size_t... n>(std::index_sequence<n...>) {
      store(to, __builtin_shufflevector(lower, upper, (n / 2 + n % 2 * lanes)...));
      store(to + lanes,
            __builtin_shufflevector(lower, upper, ((n + lanes) / 2 + n % 2 * lanes)...));
    }
    (std::make_index_sequence<lanes>());
  }
};

// The sextic through seven cells, at a quarter of a cell to each side. A quartic's error violates
// the constraints at each level's edge, enough to make a black hole's mass drift ten times faster.
struct SmoothRule {
  FOLIA_INLINE static Children children(const double* centre, std::ptrdiff_t step) {
    const auto u = [&](int n) { return load(centre + n * step); };
    const auto sum = [&](int n) { return u(n) + u(-n); };
    const auto difference = [&](int n) { return u(n) - u(-n); };
    constexpr double unit = 1.0 / 65536;
    return {
        60060 * unit * u(0) + 3003 * unit * sum(1) - 286 * unit * sum(2) + 21 * unit * sum(3),
        12012 * unit * difference(1) - 2288 * unit * difference(2) + 252 * unit * difference(3)};
  }
};

// A line with the monotonised central slope: conservative, and within the neighbours' range.
struct ConservedRule {
  FOLIA_INLINE static Children children(const double* centre, std::ptrdiff_t step) {
    return children(load(centre - step), load(centre), load(centre + step));
  }
  FOLIA_INLINE static Children children(Pack below, Pack u, Pack above) {
    const Pack left = u - below, right = above - u;
    const Pack central = 0.5 * (left + right);
    const Pack rising = max(min(2.0 * min(left, right), central), 0.0);
    const Pack falling = min(max(2.0 * max(left, right), central), 0.0);
    return {u, 0.25 * (rising + falling)};
  }
};

// For D Y. The children of D share the parent's D Y so that each Y is within the neighbours' range:
// they get Y + s D_lower / D and Y - s D_upper / D, where s is the half step of Y itself.
struct CarriedRule {
  std::ptrdiff_t to_carrier;

  FOLIA_INLINE Children children(const double* centre, std::ptrdiff_t step) const {
    const auto D = [&](int n) { return load(centre + to_carrier + n * step); };
    const auto Y = [&](int n) { return load(centre + n * step) / D(n); };
    const Pack D_step = ConservedRule::children(D(-1), D(0), D(1)).half_step;
    const Pack Y_step = ConservedRule::children(Y(-1), Y(0), Y(1)).half_step;
    const Mask filled = (D(-1) > 0.0) & (D(0) > 0.0) & (D(1) > 0.0);
    return {load(centre), select(D(0) != 0.0, Y(0) * D_step, Pack{}) +
                              select(filled, Y_step * (D(0) - D_step * (D_step / D(0))), Pack{})};
  }

  // D Y at a time between two states. A negative D would take Y out of the range between them.
  FOLIA_INLINE Pack between(const double* start, const double* end, double fraction) const {
    const Pack D_start = load(start + to_carrier), D_end = load(end + to_carrier);
    const Pack Y = select(D_start > 0.0, load(start) / D_start, load(end) / D_end);
    return select((min(D_start, D_end) < 0.0) & (max(D_start, D_end) > 0.0),
                  Y * (D_start + fraction * (D_end - D_start)),
                  load(start) + fraction * (load(end) - load(start)));
  }
};

}  // namespace folia::core
