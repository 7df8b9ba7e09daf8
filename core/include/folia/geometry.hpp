// The curvature of a slice, from the derivatives of a conformal metric gamma_ij, which is phi^2
// times the physical one. The numbers are those of arXiv:1307.7391.
//
// A derivative's index comes last. d_gamma(i, j)[k] is d_k gamma_ij, from a Sym<Vec<Pack>> or from
// a function, which spares a kernel the copy.
#pragma once

#include "folia/tensor.hpp"

namespace folia::geometry {

struct Connection {
  Vec<Sym<Pack>> ddd;  // Gamma_kij as ddd[k](i, j)
  Vec<Sym<Pack>> udd;  // Gamma^k_ij
  Vec<Pack> u;         // gamma^ij Gamma^k_ij
};

// Of any metric.
template <class MetricGradient>
FOLIA_INLINE Connection connection_of(const Sym<Pack>& gamma_uu, const MetricGradient& d_gamma) {
  Connection Gamma;
  FOLIA_FOR_SYMMETRIC(i, j) {
    Vec<Pack> lower;
    FOLIA_FOR(k) {
      // The compiler may not cancel equal terms itself.
      if (k == i)
        lower[k] = 0.5 * d_gamma(k, k)[j];
      else if (k == j)
        lower[k] = 0.5 * d_gamma(k, k)[i];
      else if (i == j)
        lower[k] = d_gamma(k, i)[i] - 0.5 * d_gamma(i, i)[k];
      else
        lower[k] = 0.5 * (d_gamma(k, i)[j] + d_gamma(k, j)[i] - d_gamma(i, j)[k]);
    }
    const Vec<Pack> upper = contract(gamma_uu, lower);
    FOLIA_FOR(k) {
      Gamma.ddd[k](i, j) = lower[k];
      Gamma.udd[k](i, j) = upper[k];
    }
  }
  FOLIA_FOR(k) Gamma.u[k] = contract(gamma_uu, Gamma.udd[k]);
  return Gamma;
}

// Eq. (8): the conformal metric's Ricci tensor. `laplace_gamma` is gamma^kl d_k d_l gamma_ij.
// d_Gamma_hat[k][j] stands for d_j Gamma^k, and `undifferentiated_u` for Gamma^k itself.
template <class MetricGradient, class VectorGradient>
FOLIA_INLINE Sym<Pack> conformal_ricci(const Sym<Pack>& gamma_dd, const Sym<Pack>& gamma_uu,
                                       const MetricGradient& d_gamma,
                                       const Sym<Pack>& laplace_gamma, const Connection& Gamma,
                                       const VectorGradient& d_Gamma_hat,
                                       const Vec<Pack>& undifferentiated_u) {
  Sym<Pack> ricci;
  FOLIA_FOR_SYMMETRIC(i, j) {
    Pack twice = dot(undifferentiated_u, d_gamma(i, j)) - laplace_gamma(i, j);
    FOLIA_FOR(k) {
      twice += gamma_dd(k, i) * d_Gamma_hat[k][j];
      twice += gamma_dd(k, j) * d_Gamma_hat[k][i];
    }
    ricci(i, j) = 0.5 * twice;
  }
  // Since Gamma_jkm + Gamma_kjm = d_m gamma_jk, the three quadratic terms are two:
  // Gamma^km_i d_m gamma_jk + Gamma^km_j Gamma_ikm.
  FOLIA_FOR(i)
    FOLIA_FOR(k) {
      const Sym<Pack>& Gamma_k = Gamma.udd[k];
      const Vec<Pack> raised =
          contract(gamma_uu, Vec<Pack>{Gamma_k(0, i), Gamma_k(1, i), Gamma_k(2, i)});
      FOLIA_FOR(m)
        FOLIA_FOR(j) {
          if (j >= i) ricci(i, j) += raised[m] * d_gamma(j, k)[m];
          if (j <= i) ricci(j, i) += raised[m] * Gamma.ddd[j](k, m);
        }
    }
  return ricci;
}

// D_i D_j f of a scalar, from its first and second partial derivatives.
FOLIA_INLINE Sym<Pack> covariant_hessian(const Connection& Gamma, const Vec<Pack>& d_f,
                                         const Sym<Pack>& dd_f) {
  Sym<Pack> hessian = dd_f;
  FOLIA_FOR_SYMMETRIC(i, j)
    FOLIA_FOR(k) hessian(i, j) -= Gamma.udd[k](i, j) * d_f[k];
  return hessian;
}

// The tensor part_ij + scalar gamma_ij. Its trace-free part does not depend on the scalar.
struct SplitTensor {
  Sym<Pack> part_dd;
  Pack scalar;
};

// The trace with the physical metric.
FOLIA_INLINE Pack physical_trace(const SplitTensor& t, Pack phi, const Sym<Pack>& gamma_uu) {
  return square(phi) * (contract(gamma_uu, t.part_dd) + 3.0 * t.scalar);
}

struct ConformalFactor {
  FOLIA_INLINE ConformalFactor(Pack phi, const Vec<Pack>& d_phi, const Sym<Pack>& gamma_uu)
      : inverse(1.0 / phi),
        d_log{inverse * d_phi[0], inverse * d_phi[1], inverse * d_phi[2]},
        d_log_u(contract(gamma_uu, d_log)) {}

  Pack inverse;
  Vec<Pack> d_log, d_log_u;  // d_i phi / phi, and the same with its index raised
};

// Eq. (9): the physical metric's Ricci tensor, from the conformal one and the conformal covariant
// Hessian of phi.
FOLIA_INLINE SplitTensor physical_ricci(const Sym<Pack>& conformal_dd, const ConformalFactor& phi,
                                        const Sym<Pack>& DD_phi, const Sym<Pack>& gamma_uu) {
  SplitTensor ricci{conformal_dd, {}};
  FOLIA_FOR_SYMMETRIC(i, j) ricci.part_dd(i, j) += phi.inverse * DD_phi(i, j);
  ricci.scalar = phi.inverse * contract(gamma_uu, DD_phi) - 2.0 * dot(phi.d_log_u, phi.d_log);
  return ricci;
}

// D_i D_j f with the physical metric, from the conformal one.
FOLIA_INLINE SplitTensor physical_hessian(const Sym<Pack>& conformal_dd, const ConformalFactor& phi,
                                          const Vec<Pack>& d_f) {
  SplitTensor hessian{conformal_dd, -dot(phi.d_log_u, d_f)};
  FOLIA_FOR_SYMMETRIC(i, j) {
    hessian.part_dd(i, j) += phi.d_log[i] * d_f[j];
    hessian.part_dd(i, j) += phi.d_log[j] * d_f[i];
  }
  return hessian;
}

}  // namespace folia::geometry
