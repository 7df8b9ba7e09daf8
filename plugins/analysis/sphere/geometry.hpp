// The geometry of a time slice at single points.
#pragma once

#include <functional>
#include <vector>

#include "folia/tensor.hpp"

namespace folia::sphere {

using Vector = Vec<double>;
using Tensor = Sym<double>;

// Derivative indices come first: d_gamma[k](i, j) is d_k gamma_ij.
struct Geometry {
  Tensor gamma, K;
  Vec<Tensor> d_gamma, d_K;
  Sym<Tensor> dd_gamma;
};

// The geometry at any points; NaN where it is not known.
using Slice = std::function<std::vector<Geometry>(const std::vector<Vector>& points)>;

// a + factor b
inline Vector added(const Vector& a, double factor, const Vector& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}
inline Vector times(double factor, const Vector& v) { return added({}, factor, v); }
inline Vector cross(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
inline double length(const Vector& v) { return sqrt(dot(v, v)); }
inline double distance(const Vector& a, const Vector& b) { return length(added(a, -1, b)); }
// t_ij a^i b^j
inline double project(const Tensor& t, const Vector& a, const Vector& b) {
  return dot(contract(t, a), b);
}

// Gamma_kij as [k](i, j), from the metric's derivatives.
Vec<Tensor> christoffel_first_kind(const Vec<Tensor>& d_gamma);
// Gamma^k_ij as [k](i, j).
Vec<Tensor> christoffel(const Geometry& geometry);
Tensor ricci(const Geometry& geometry);

// The geometry a small step away, to first order. Its highest derivatives stay as they are.
Geometry displaced(const Geometry& geometry, const Vector& step);

}  // namespace folia::sphere
