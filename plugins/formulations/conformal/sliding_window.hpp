// A quantity along x, computed once for each Pack. Its neighbours come from shuffling lanes.
#pragma once

#include <utility>

#include "folia/simd.hpp"

namespace folia::conformal {

// compute(n) gives the Pack that starts n cells beyond the current one. It is asked for no cell
// more than Reach outside the row.
template <int Reach>
class SlidingWindow {
  static_assert(Reach <= 3 && Reach <= lanes);  // NOLINT(misc-redundant-expression)

 public:
  // At the row's first Pack, before its `advance`.
  template <class Compute>
  FOLIA_INLINE void start(const Compute& compute) {
    const Pack edge = compute(-Reach);
    here_ = slide<Reach>(edge, edge);
    after_ = compute(0);
  }
  template <class Compute>
  FOLIA_INLINE void advance(const Compute& compute, bool is_last) {
    before_ = here_;
    here_ = after_;
    if (is_last) {
      const Pack edge = compute(Reach);
      after_ = slide<lanes - Reach>(edge, edge);
    } else {
      after_ = compute(lanes);
    }
  }

  // n cells away.
  FOLIA_INLINE Pack operator()(int n) const {
    if (n == -3) return slide<lanes - 3>(before_, here_);
    if (n == -2) return slide<lanes - 2>(before_, here_);
    if (n == -1) return slide<lanes - 1>(before_, here_);
    if (n == 1) return slide<1>(here_, after_);
    if (n == 2) return slide<2>(here_, after_);
    if (n == 3) return slide<3>(here_, after_);
    return here_;
  }

 private:
  // The Pack that starts Shift lanes into `low` and runs on into `high`.
  template <int Shift>
  FOLIA_INLINE static Pack slide(Pack low, Pack high) {
    return shuffle<Shift>(low, high, std::make_integer_sequence<int, lanes>{});
  }
  template <int Shift, int... Lane>
  FOLIA_INLINE static Pack shuffle(Pack low, Pack high, std::integer_sequence<int, Lane...>) {
    return __builtin_shufflevector(low, high, (Lane + Shift) & (2 * lanes - 1)...);
  }

  Pack before_, here_, after_;
};

}  // namespace folia::conformal
