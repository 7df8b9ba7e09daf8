// Curvature of a slice in conformal variables. docs/equations.md has the formulas, and the
// numbers are those of arXiv:1307.7391.
#pragma once

#include "derivatives.hpp"

namespace folia::conformal {

// Of the conformal metric.
struct Connection {
  Vec<Sym<Pack>> ddd;  // Gamma_kij as ddd[k](i, j)
  Vec<Sym<Pack>> udd;  // Gamma^k_ij
  Vec<Pack> u;         // gamma^ij Gamma^k_ij
};

FOLIA_INLINE Connection connection_of(const Derivatives& d) {
  Connection Gamma;
  FOLIA_FOR_SYMMETRIC(i, j) {
    Vec<Pack> lower;
    FOLIA_FOR(k) {
      // The compiler may not cancel equal terms itself.
      if (k == i)
        lower[k] = 0.5 * d.gamma(k, k)[j];
      else if (k == j)
        lower[k] = 0.5 * d.gamma(k, k)[i];
      else if (i == j)
        lower[k] = d.gamma(k, i)[i] - 0.5 * d.gamma(i, i)[k];
      else
        lower[k] = 0.5 * (d.gamma(k, i)[j] + d.gamma(k, j)[i] - d.gamma(i, j)[k]);
    }
    const Vec<Pack> upper = contract(d.gamma_uu, lower);
    FOLIA_FOR(k) {
      Gamma.ddd[k](i, j) = lower[k];
      Gamma.udd[k](i, j) = upper[k];
    }
  }
  FOLIA_FOR(k) Gamma.u[k] = contract(d.gamma_uu, Gamma.udd[k]);
  return Gamma;
}

// Eq. (8): the conformal metric's Ricci tensor, with Gamma_hat where the contracted connection is
// differentiated and `undifferentiated_u` where it is not.
FOLIA_INLINE Sym<Pack> conformal_ricci(const Variables& u, const Derivatives& d,
                                       const Connection& Gamma,
                                       const Vec<Pack>& undifferentiated_u) {
  Sym<Pack> ricci;
  FOLIA_FOR_SYMMETRIC(i, j) {
    Pack twice = dot(undifferentiated_u, d.gamma(i, j)) - d.laplace_gamma(i, j);
    FOLIA_FOR(k) {
      twice += u.gamma_dd(k, i) * d.Gamma_hat(k)[j];
      twice += u.gamma_dd(k, j) * d.Gamma_hat(k)[i];
    }
    ricci(i, j) = 0.5 * twice;
  }
  // Since Gamma_jkm + Gamma_kjm = d_m gamma_jk, the three quadratic terms are two:
  // Gamma^km_i d_m gamma_jk + Gamma^km_j Gamma_ikm.
  FOLIA_FOR(i)
    FOLIA_FOR(k) {
      const Sym<Pack>& Gamma_k = Gamma.udd[k];
      const Vec<Pack> raised =
          contract(d.gamma_uu, Vec<Pack>{Gamma_k(0, i), Gamma_k(1, i), Gamma_k(2, i)});
      FOLIA_FOR(m)
        FOLIA_FOR(j) {
          if (j >= i) ricci(i, j) += raised[m] * d.gamma(j, k)[m];
          if (j <= i) ricci(j, i) += raised[m] * Gamma.ddd[j](k, m);
        }
    }
  return ricci;
}

// The conformal covariant second derivative of the scalar in slot c.
FOLIA_INLINE Sym<Pack> covariant_hessian(const Derivatives& d, const Connection& Gamma, int c) {
  Sym<Pack> hessian = d.second_of(c);
  FOLIA_FOR_SYMMETRIC(i, j)
    FOLIA_FOR(k) hessian(i, j) -= Gamma.udd[k](i, j) * d.of(c)[k];
  return hessian;
}

// A tensor as part_ij + scalar gamma_ij. Only its trace and its trace-free part are ever needed,
// and the second does not depend on the scalar.
struct SplitTensor {
  Sym<Pack> part_dd;
  Pack scalar;
};

// The trace with the physical metric.
FOLIA_INLINE Pack physical_trace(const SplitTensor& t, const Variables& u, const Derivatives& d) {
  return square(u.phi) * (contract(d.gamma_uu, t.part_dd) + 3.0 * t.scalar);
}

// Products of the trace-free extrinsic curvature.
struct CurvatureProducts {
  Sym<Pack> A_uu;
  Sym<Pack> AA_dd;  // A_ik A^k_j
  Pack AA;          // A_ij A^ij
};

FOLIA_INLINE CurvatureProducts curvature_products(const Variables& u, const Derivatives& d) {
  const auto row = [](const Sym<Pack>& m, int i) { return Vec<Pack>{m(i, 0), m(i, 1), m(i, 2)}; };
  Vec<Vec<Pack>> A_du;
  FOLIA_FOR(i) A_du[i] = contract(d.gamma_uu, row(u.A_dd, i));
  CurvatureProducts products;
  FOLIA_FOR_SYMMETRIC(i, j) {
    products.A_uu(i, j) = dot(row(d.gamma_uu, i), Vec<Pack>{A_du[0][j], A_du[1][j], A_du[2][j]});
    products.AA_dd(i, j) = dot(row(u.A_dd, i), A_du[j]);
  }
  products.AA = contract(d.gamma_uu, products.AA_dd);
  return products;
}

struct Geometry {
  Connection Gamma;
  Vec<Pack> z_u;        // gamma^ij Z_j = (Gamma_hat^i - Gamma^i) / 2
  Vec<Pack> d_log_phi;  // d_i phi / phi
  SplitTensor ricci;    // R_ij, and for a covariant formulation R_ij + 2 D_(i Z_j)
  SplitTensor DD_alpha;
};

enum class ZTerms { principal, covariant };

template <ZTerms terms>
FOLIA_INLINE Geometry geometry_of(const Variables& u, const Derivatives& d) {
  constexpr bool covariant = terms == ZTerms::covariant;
  Geometry g;
  const Pack inverse_phi = 1.0 / u.phi;
  g.Gamma = connection_of(d);
  FOLIA_FOR(i) {
    g.z_u[i] = 0.5 * (u.Gamma_hat_u[i] - g.Gamma.u[i]);
    g.d_log_phi[i] = inverse_phi * d.phi()[i];
  }
  const Vec<Pack> d_log_phi_u = contract(d.gamma_uu, g.d_log_phi);

  Sym<Pack>& ricci = g.ricci.part_dd;
  ricci = conformal_ricci(u, d, g.Gamma, covariant ? u.Gamma_hat_u : g.Gamma.u);
  // Eq. (9).
  const Sym<Pack> DD_phi = covariant_hessian(d, g.Gamma, slot::phi);
  FOLIA_FOR_SYMMETRIC(i, j) ricci(i, j) += inverse_phi * DD_phi(i, j);
  g.ricci.scalar = inverse_phi * contract(d.gamma_uu, DD_phi) - 2.0 * dot(d_log_phi_u, g.d_log_phi);
  // What Gamma_hat has not brought in of 2 D_(i Z_j).
  if constexpr (covariant) {
    const Vec<Pack> Z_d = contract(u.gamma_dd, g.z_u);
    FOLIA_FOR_SYMMETRIC(i, j)
      ricci(i, j) += 2.0 * (Z_d[i] * g.d_log_phi[j] + Z_d[j] * g.d_log_phi[i]);
    g.ricci.scalar -= 2.0 * dot(g.z_u, g.d_log_phi);
  }

  g.DD_alpha = {covariant_hessian(d, g.Gamma, slot::alpha), -dot(d_log_phi_u, d.alpha())};
  FOLIA_FOR_SYMMETRIC(i, j) {
    g.DD_alpha.part_dd(i, j) += g.d_log_phi[i] * d.alpha()[j];
    g.DD_alpha.part_dd(i, j) += g.d_log_phi[j] * d.alpha()[i];
  }
  return g;
}

}  // namespace folia::conformal
