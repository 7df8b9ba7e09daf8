// Centred finite differences of order 4 or 6, with upwinding and Kreiss-Oliger dissipation.
#pragma once

#include <array>

#include "folia/view.hpp"

namespace folia {

// Differences are taken before they are weighted, so a constant gives exactly zero and a mirror
// image gives exactly the mirrored result.
template <int Order>
class Stencil {
  static_assert(Order == 4 || Order == 6);

 public:
  // Cells read to each side by derivatives, and by advection and dissipation.
  static constexpr int reach = Order / 2;
  static constexpr int wide_reach = reach + 1;
  // Upwinding adds this times |velocity| times the dissipation, which damps as much as a stencil
  // shifted by one cell does.
  static constexpr double upwind_strength = Order == 4 ? 64.0 / 24 : 256.0 / 120;

  explicit Stencil(double spacing) {
    const double h = spacing, h2 = h * h;
    if constexpr (Order == 4) {
      first_ = {2 / (3 * h), -1 / (12 * h)};
      second_ = {4 / (3 * h2), -1 / (12 * h2)};
      dissipation_ = {15 / (64 * h), -6 / (64 * h), 1 / (64 * h)};
    } else {
      first_ = {3 / (4 * h), -3 / (20 * h), 1 / (60 * h)};
      second_ = {3 / (2 * h2), -3 / (20 * h2), 1 / (90 * h2)};
      dissipation_ = {56 / (256 * h), -28 / (256 * h), 8 / (256 * h), -1 / (256 * h)};
    }
  }

  // ---- Along a line, where u(n) is the value n cells away ----

  template <class Line>
  FOLIA_INLINE auto first(const Line& u) const {
    auto sum = first_[0] * (u(1) - u(-1));
    FOLIA_UNROLL
    for (int n = 2; n <= reach; ++n) sum += first_[n - 1] * (u(n) - u(-n));
    return sum;
  }
  template <class Line>
  FOLIA_INLINE auto second(const Line& u) const {
    return even_sum(second_, u);
  }
  // Of unit strength: it damps the shortest wave at the rate 1 / spacing.
  template <class Line>
  FOLIA_INLINE auto dissipation(const Line& u) const {
    return even_sum(dissipation_, u);
  }

  // ---- Of component c, at the position of a view ----

  template <class T = Pack>
  FOLIA_INLINE T d(const View& at, int c, int axis) const {
    return first(line<T>(at.row(c), at.stride(axis)));
  }
  template <class T = Pack>
  FOLIA_INLINE T dd(const View& at, int c, int a, int b) const {
    if (a == b) return second(line<T>(at.row(c), at.stride(a)));
    return first([&](int n) __attribute__((always_inline)) {
      return first(line<T>(at.row(c) + n * at.stride(b), at.stride(a)));
    });
  }
  template <class T = Pack>
  FOLIA_INLINE Vec<T> gradient(const View& at, int c) const {
    return {d<T>(at, c, 0), d<T>(at, c, 1), d<T>(at, c, 2)};
  }
  template <class T = Pack>
  FOLIA_INLINE Sym<T> hessian(const View& at, int c) const {
    Sym<T> result;
    FOLIA_FOR_SYMMETRIC(a, b) result(a, b) = dd<T>(at, c, a, b);
    return result;
  }
  // velocity^i d_i u plus dissipation of the given strength, upwinded for a right-hand side.
  template <class T>
  FOLIA_INLINE T advection(const View& at, int c, const Vec<T>& velocity,
                           double strength = 0) const {
    T sum{};
    FOLIA_FOR(axis) {
      const auto u = line<T>(at.row(c), at.stride(axis));
      sum += velocity[axis] * first(u);
      sum += (upwind_strength * abs(velocity[axis]) + strength) * dissipation(u);
    }
    return sum;
  }

 private:
  template <class T>
  FOLIA_INLINE static auto line(const double* centre, std::ptrdiff_t stride) {
    return [=](int n) __attribute__((always_inline)) { return load<T>(centre + n * stride); };
  }
  template <std::size_t Reach, class Line>
  FOLIA_INLINE static auto even_sum(const std::array<double, Reach>& weights, const Line& u) {
    const auto twice = u(0) + u(0);
    auto sum = weights[0] * (u(1) + u(-1) - twice);
    FOLIA_UNROLL
    for (int n = 2; n <= int{Reach}; ++n) sum += weights[n - 1] * (u(n) + u(-n) - twice);
    return sum;
  }

  std::array<double, reach> first_, second_;
  std::array<double, wide_reach> dissipation_;
};

}  // namespace folia
