// One axis of a table. A position on it is a point's index plus the fraction of the way to the
// next.
#pragma once

#include <algorithm>
#include <vector>

#include "folia/simd.hpp"

namespace folia::eos {

class Axis {
 public:
  explicit Axis(std::vector<double> points)
      : points_(std::move(points)),
        last_(double(points_.size() - 1)),
        step_((points_.back() - points_[0]) / last_),
        per_step_(1 / step_) {
    // Files round their axes.
    for (int n = 0; n < size(); ++n)
      uniform_ = uniform_ && std::abs(points_[n] - points_[0] - n * step_) < 1e-4 * step_;
  }

  int size() const { return int(points_.size()); }
  double operator[](int n) const { return points_[n]; }
  // The point that begins the interval of a position.
  int interval(double position) const { return std::min(int(position), size() - 2); }

  // Within the axis, even for a NaN.
  FOLIA_INLINE Pack position(Pack x) const {
    const Pack unbounded = uniform_ ? (x - points_[0]) * per_step_ : searched(x);
    return min(max(Pack{}, unbounded), last_);
  }

  FOLIA_INLINE Pack value(Pack position) const {
    if (uniform_) return points_[0] + position * step_;
    Pack x{};
    for (int lane = 0; lane < lanes; ++lane) {
      const int n = interval(position[lane]);
      x[lane] = points_[n] + (position[lane] - n) * (points_[n + 1] - points_[n]);
    }
    return x;
  }

 private:
  Pack searched(Pack x) const {
    for (int lane = 0; lane < lanes; ++lane) {
      const auto next = std::upper_bound(points_.begin() + 1, points_.end() - 1, double(x[lane]));
      x[lane] = double(next - points_.begin() - 1) + (x[lane] - next[-1]) / (next[0] - next[-1]);
    }
    return x;
  }

  std::vector<double> points_;
  double last_, step_, per_step_;
  bool uniform_ = true;
};

}  // namespace folia::eos
