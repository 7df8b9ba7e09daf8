// Centred finite differences of order 4, 6 or 8, with upwinding and Kreiss-Oliger dissipation.
#pragma once

#include "folia/view.hpp"

namespace folia {

namespace detail {

constexpr double by_order(int order, double fourth, double sixth, double eighth) {
  if (order == 4) return fourth;
  return order == 6 ? sixth : eighth;
}

// Along a line on which u(n) is the value n cells away, each to be multiplied by its scale.
// Differences come before weights, so a constant gives exactly zero and a mirror image exactly the
// mirrored result. No sum has two products that could be fused, so every call rounds alike.
template <int Order>
struct Differences {
  static constexpr double first_scale = by_order(Order, -1.0 / 12, 1.0 / 60, -1.0 / 280);
  static constexpr double second_scale = by_order(Order, -1.0 / 12, 1.0 / 90, -1.0 / 560);
  static constexpr double upwind_scale = by_order(Order, 1.0 / 24, -1.0 / 120, 1.0 / 560);
  static constexpr double dissipation_scale = by_order(Order, 1.0 / 64, -1.0 / 256, 1.0 / 1024);
  // Either shifted difference departs from their mean by dissipation of this strength.
  static constexpr double upwind_strength = upwind_scale / dissipation_scale;

  template <class Line>
  FOLIA_INLINE static auto first(const Line& u) {
    if constexpr (Order == 4)
      return odd(u, 2) - 8.0 * odd(u, 1);
    else if constexpr (Order == 6)
      return odd(u, 3) - 9.0 * odd(u, 2) + 45.0 * odd(u, 1);
    else
      return odd(u, 4) - 32.0 / 3 * odd(u, 3) + 56.0 * odd(u, 2) - 224.0 * odd(u, 1);
  }
  template <class Line>
  FOLIA_INLINE static auto second(const Line& u) {
    if constexpr (Order == 4)
      return even(u, 2) - 16.0 * even(u, 1);
    else if constexpr (Order == 6)
      return even(u, 3) - 13.5 * even(u, 2) + 135.0 * even(u, 1);
    else
      return even(u, 4) - 128.0 / 9 * even(u, 3) + 112.0 * even(u, 2) - 896.0 * even(u, 1);
  }
  // The mean of the two first differences that are shifted by one cell.
  template <class Line>
  FOLIA_INLINE static auto upwind(const Line& u) {
    if constexpr (Order == 4)
      return odd(u, 3) - 6.0 * odd(u, 2) + 21.0 * odd(u, 1);
    else if constexpr (Order == 6)
      return odd(u, 4) - 8.0 * odd(u, 3) + 32.0 * odd(u, 2) - 104.0 * odd(u, 1);
    else
      return odd(u, 5) - 10.0 * odd(u, 4) + 145.0 / 3 * odd(u, 3) - 160.0 * odd(u, 2) +
             490.0 * odd(u, 1);
  }
  template <class Line>
  FOLIA_INLINE static auto dissipation(const Line& u) {
    if constexpr (Order == 4)
      return even(u, 3) - 6.0 * even(u, 2) + 15.0 * even(u, 1);
    else if constexpr (Order == 6)
      return even(u, 4) - 8.0 * even(u, 3) + 28.0 * even(u, 2) - 56.0 * even(u, 1);
    else
      return even(u, 5) - 10.0 * even(u, 4) + 45.0 * even(u, 3) - 120.0 * even(u, 2) +
             210.0 * even(u, 1);
  }

 private:
  template <class Line>
  FOLIA_INLINE static auto odd(const Line& u, int n) {
    return u(n) - u(-n);
  }
  template <class Line>
  FOLIA_INLINE static auto even(const Line& u, int n) {
    return u(n) + u(-n) - 2.0 * u(0);
  }
};

template <class T = Pack>
FOLIA_INLINE auto line(const double* centre, std::ptrdiff_t stride) {
  return [=](int n) __attribute__((always_inline)) { return load<T>(centre + n * stride); };
}

}  // namespace detail

template <int Order>
class Stencil {
  static_assert(Order == 4 || Order == 6 || Order == 8);

 public:
  // Cells read to each side by derivatives, and by advection and dissipation.
  static constexpr int reach = Order / 2;
  static constexpr int wide_reach = reach + 1;

  explicit Stencil(double spacing)
      : first_scale_(Differences::first_scale / spacing),
        second_scale_(Differences::second_scale / square(spacing)),
        upwind_scale_(Differences::upwind_scale / spacing),
        dissipation_scale_(Differences::dissipation_scale / spacing) {}

  // ---- Along a line, where u(n) is the value n cells away ----

  template <class Line>
  FOLIA_INLINE auto first(const Line& u) const {
    return first_scale_ * Differences::first(u);
  }
  template <class Line>
  FOLIA_INLINE auto second(const Line& u) const {
    return second_scale_ * Differences::second(u);
  }
  // Of unit strength: it damps the shortest wave at the rate 1 / spacing.
  template <class Line>
  FOLIA_INLINE auto dissipation(const Line& u) const {
    return dissipation_scale_ * Differences::dissipation(u);
  }

  // ---- Of component c, at the position of a view ----

  template <class T = Pack>
  FOLIA_INLINE T d(const View& at, int c, int axis) const {
    return first(detail::line<T>(at.row(c), at.stride(axis)));
  }
  template <class T = Pack>
  FOLIA_INLINE T dd(const View& at, int c, int a, int b) const {
    if (a == b) return second(detail::line<T>(at.row(c), at.stride(a)));
    return square(first_scale_) * Differences::first([&](int n) __attribute__((always_inline)) {
             return Differences::first(detail::line<T>(at.row(c) + n * at.stride(b), at.stride(a)));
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
  // velocity^i d_i u, shifted by one cell towards the velocity, plus dissipation of this strength.
  template <class T>
  FOLIA_INLINE T advection(const View& at, int c, const Vec<T>& velocity,
                           double strength = 0) const {
    T sum{};
    FOLIA_FOR(axis) {
      const auto u = detail::line<T>(at.row(c), at.stride(axis));
      sum += upwind_scale_ * velocity[axis] * Differences::upwind(u);
      sum += (Differences::upwind_strength * abs(velocity[axis]) + strength) * dissipation(u);
    }
    return sum;
  }

 private:
  using Differences = detail::Differences<Order>;

  double first_scale_, second_scale_, upwind_scale_, dissipation_scale_;
};

}  // namespace folia
