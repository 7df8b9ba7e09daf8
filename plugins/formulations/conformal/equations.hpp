// The terms that CCZ4, Z4c and BSSNOK share, without advection and matter.
#pragma once

#include "geometry.hpp"

namespace folia::conformal {

struct DampingTerms {
  Pack alpha_kappa1, kappa2;
};

// The rates in which the formulations differ.
struct OwnRates {
  Sym<Pack> A_dd;
  Pack K, Theta;
  Vec<Pack> Gamma_hat_u;
};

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

FOLIA_INLINE Pack shift_divergence(const Derivatives& d) {
  return d.beta(0)[0] + d.beta(1)[1] + d.beta(2)[2];
}

// Adds 2 t_k(i d_j) beta^k - (2/3) t_ij d_k beta^k: the Lie derivative of a density, less
// advection.
FOLIA_INLINE Sym<Pack> with_shift_terms(Sym<Pack> rate, const Sym<Pack>& t_dd,
                                        const Derivatives& d) {
  const Pack third_of_divergence = (1.0 / 3) * shift_divergence(d);
  FOLIA_FOR_SYMMETRIC(i, j)
    FOLIA_FOR(k) {
      rate(i, j) += t_dd(k, i) * (k == j ? d.beta(k)[j] - third_of_divergence : d.beta(k)[j]);
      rate(i, j) += t_dd(k, j) * (k == i ? d.beta(k)[i] - third_of_divergence : d.beta(k)[i]);
    }
  return rate;
}

FOLIA_INLINE Sym<Pack> gamma_rate(const Variables& u, const Derivatives& d) {
  return with_shift_terms(scaled(u.A_dd, -2.0 * u.alpha), u.gamma_dd, d);
}

FOLIA_INLINE Pack phi_rate(const Variables& u, const Derivatives& d) {
  return (1.0 / 3) * u.phi * (u.alpha * u.K - shift_divergence(d));
}

// `trace` multiplies alpha A_ij: K - 2 Theta in CCZ4, and K otherwise.
FOLIA_INLINE Sym<Pack> A_rate(const Variables& u, const Derivatives& d, const Geometry& g,
                              const CurvatureProducts& A, Pack trace) {
  Sym<Pack> rate;
  FOLIA_FOR_SYMMETRIC(i, j) rate(i, j) = u.alpha * g.ricci.part_dd(i, j) - g.DD_alpha.part_dd(i, j);
  rate = scaled(trace_free(rate, u.gamma_dd, d.gamma_uu), square(u.phi));
  FOLIA_FOR_SYMMETRIC(i, j) {
    rate(i, j) += u.alpha * trace * u.A_dd(i, j);
    rate(i, j) -= 2.0 * u.alpha * A.AA_dd(i, j);
  }
  return with_shift_terms(rate, u.A_dd, d);
}

// Without damping.
FOLIA_INLINE Pack K_hat_rate(const Variables& u, const Derivatives& d, const Geometry& g,
                             const CurvatureProducts& A) {
  return u.alpha * (A.AA + (1.0 / 3) * square(u.K)) - physical_trace(g.DD_alpha, u, d);
}

// R + (2/3) K^2 - A_ij A^ij, with the formulation's terms in Z.
FOLIA_INLINE Pack vacuum_hamiltonian(const Variables& u, const Derivatives& d, const Geometry& g,
                                     const CurvatureProducts& A) {
  return physical_trace(g.ricci, u, d) + (2.0 / 3) * square(u.K) - A.AA;
}

// The formulation gives the terms under gamma^ij, which hold the gradients of K and Theta, and the
// vector that the shift's gradient acts on.
FOLIA_INLINE Vec<Pack> Gamma_hat_rate(const Variables& u, const Derivatives& d, const Geometry& g,
                                      const CurvatureProducts& A, Vec<Pack> source_d,
                                      const Vec<Pack>& dragged_u) {
  Vec<Pack> pull_d;
  FOLIA_FOR(j) {
    pull_d[j] = d.alpha()[j] + 3.0 * u.alpha * g.d_log_phi[j];
    source_d[j] += (1.0 / 3) * (d.second_of(slot::beta)(j, 0) + d.second_of(slot::beta + 1)(j, 1) +
                                d.second_of(slot::beta + 2)(j, 2));
  }
  const Vec<Pack> pull_u = contract(A.A_uu, pull_d);
  Vec<Pack> rate = contract(d.gamma_uu, source_d);
  FOLIA_FOR(i) {
    rate[i] += 2.0 * (u.alpha * contract(A.A_uu, g.Gamma.udd[i]) - pull_u[i]);
    rate[i] += contract(d.gamma_uu, d.second_of(slot::beta + i));
    rate[i] += (2.0 / 3) * shift_divergence(d) * dragged_u[i] - dot(dragged_u, d.beta(i));
  }
  return rate;
}

}  // namespace folia::conformal
