#include "sphere/geometry.hpp"

namespace folia::sphere {

Vec<Tensor> christoffel_first_kind(const Vec<Tensor>& d_gamma) {
  Vec<Tensor> lower;
  FOLIA_FOR(k)
    FOLIA_FOR_SYMMETRIC(i, j) {
      lower[k](i, j) = (d_gamma[i](j, k) + d_gamma[j](i, k) - d_gamma[k](i, j)) / 2;
    }
  return lower;
}

Vec<Tensor> christoffel(const Geometry& geometry) {
  const Tensor gamma_uu = inverse(geometry.gamma);
  const Vec<Tensor> lower = christoffel_first_kind(geometry.d_gamma);
  Vec<Tensor> upper{};
  FOLIA_FOR(k)
    FOLIA_FOR(l)
      FOLIA_FOR_SYMMETRIC(i, j) {
        upper[k](i, j) += gamma_uu(k, l) * lower[l](i, j);
      }
  return upper;
}

// gamma^kl R_kilj
Tensor ricci(const Geometry& geometry) {
  const Tensor gamma_uu = inverse(geometry.gamma);
  const Vec<Tensor> lower = christoffel_first_kind(geometry.d_gamma), upper = christoffel(geometry);
  const Sym<Tensor>& dd = geometry.dd_gamma;
  Tensor result{};
  FOLIA_FOR_SYMMETRIC(i, j) {
    for (int k = 0; k < 3; ++k)
      for (int l = 0; l < 3; ++l) {
        double riemann = (dd(i, l)(k, j) + dd(k, j)(i, l) - dd(k, l)(i, j) - dd(i, j)(k, l)) / 2;
        FOLIA_FOR(m) riemann += upper[m](i, l) * lower[m](k, j) - upper[m](i, j) * lower[m](k, l);
        result(i, j) += gamma_uu(k, l) * riemann;
      }
  }
  return result;
}

Geometry displaced(const Geometry& geometry, const Vector& step) {
  Geometry moved = geometry;
  for (int k = 0; k < 3; ++k)
    FOLIA_FOR_SYMMETRIC(i, j) {
      moved.gamma(i, j) += step[k] * geometry.d_gamma[k](i, j);
      moved.K(i, j) += step[k] * geometry.d_K[k](i, j);
      FOLIA_FOR(l) moved.d_gamma[l](i, j) += step[k] * geometry.dd_gamma(k, l)(i, j);
    }
  return moved;
}

}  // namespace folia::sphere
