// Three-dimensional tensors of doubles, Packs or other tensors. Variable names carry the index
// positions: gamma_dd, gamma_uu.
#pragma once

#include <array>

#include "folia/simd.hpp"

// NOLINTBEGIN(bugprone-macro-parentheses)
#define FOLIA_FOR(i) \
  FOLIA_UNROLL       \
  for (int i = 0; i < 3; ++i)
// The six independent components of a symmetric tensor.
#define FOLIA_FOR_SYMMETRIC(i, j) \
  FOLIA_FOR(i) FOLIA_UNROLL       \
  for (int j = i; j < 3; ++j)
// NOLINTEND(bugprone-macro-parentheses)

namespace folia {

template <class T>
using Vec = std::array<T, 3>;

// The place of (i, j) in xx xy xz yy yz zz.
constexpr int symmetric_index(int i, int j) { return i + j + (i != 0 && j != 0 ? 1 : 0); }

template <class T>
struct Sym {
  std::array<T, 6> components;

  FOLIA_INLINE T& operator()(int i, int j) { return components[symmetric_index(i, j)]; }
  FOLIA_INLINE const T& operator()(int i, int j) const { return components[symmetric_index(i, j)]; }
};

template <class T>
FOLIA_INLINE T dot(const Vec<T>& a, const Vec<T>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

// m_ij v^j: raises or lowers an index.
template <class T>
FOLIA_INLINE Vec<T> contract(const Sym<T>& m, const Vec<T>& v) {
  Vec<T> result;
  FOLIA_FOR(i) result[i] = m(i, 0) * v[0] + m(i, 1) * v[1] + m(i, 2) * v[2];
  return result;
}

// a^ij b_ij
template <class T>
FOLIA_INLINE T contract(const Sym<T>& a, const Sym<T>& b) {
  return a(0, 0) * b(0, 0) + a(1, 1) * b(1, 1) + a(2, 2) * b(2, 2) +
         2.0 * (a(0, 1) * b(0, 1) + a(0, 2) * b(0, 2) + a(1, 2) * b(1, 2));
}

// The inverse times the determinant.
template <class T>
FOLIA_INLINE Sym<T> adjugate(const Sym<T>& m) {
  return {{m(1, 1) * m(2, 2) - m(1, 2) * m(1, 2), m(0, 2) * m(1, 2) - m(0, 1) * m(2, 2),
           m(0, 1) * m(1, 2) - m(0, 2) * m(1, 1), m(0, 0) * m(2, 2) - m(0, 2) * m(0, 2),
           m(0, 1) * m(0, 2) - m(0, 0) * m(1, 2), m(0, 0) * m(1, 1) - m(0, 1) * m(0, 1)}};
}

template <class T>
FOLIA_INLINE T determinant(const Sym<T>& m) {
  const Sym<T> cofactors = adjugate(m);
  return m(0, 0) * cofactors(0, 0) + m(0, 1) * cofactors(0, 1) + m(0, 2) * cofactors(0, 2);
}

template <class T>
FOLIA_INLINE Sym<T> scaled(const Sym<T>& m, T factor) {
  Sym<T> result;
  FOLIA_FOR_SYMMETRIC(i, j) result(i, j) = factor * m(i, j);
  return result;
}

template <class T>
FOLIA_INLINE Sym<T> inverse(const Sym<T>& m) {
  return scaled(adjugate(m), 1.0 / determinant(m));
}

}  // namespace folia
