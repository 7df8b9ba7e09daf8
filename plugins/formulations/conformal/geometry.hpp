// The geometry of a slice, in the variables of the conformal formulations. docs/equations.md has
// the formulas.
#pragma once

#include "derivatives.hpp"
#include "folia/geometry.hpp"

namespace folia::conformal {

using geometry::Connection, geometry::SplitTensor;

FOLIA_INLINE Pack physical_trace(const SplitTensor& t, const Variables& u, const Derivatives& d) {
  return geometry::physical_trace(t, u.phi, d.gamma_uu);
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
  const auto d_gamma = [&](int i, int j) __attribute__((always_inline))->const Vec<Pack>& {
    return d.gamma(i, j);
  };
  Geometry g;
  const geometry::ConformalFactor phi(u.phi, d.phi(), d.gamma_uu);
  g.Gamma = geometry::connection_of(d.gamma_uu, d_gamma);
  FOLIA_FOR(i) g.z_u[i] = 0.5 * (u.Gamma_hat_u[i] - g.Gamma.u[i]);
  g.d_log_phi = phi.d_log;

  const Sym<Pack> conformal_dd =
      geometry::conformal_ricci(u.gamma_dd, d.gamma_uu, d_gamma, d.laplace_gamma, g.Gamma,
                                &d.Gamma_hat(0), covariant ? u.Gamma_hat_u : g.Gamma.u);
  const Sym<Pack> DD_phi = covariant_hessian(g.Gamma, d.phi(), d.second_of(slot::phi));
  g.ricci = physical_ricci(conformal_dd, phi, DD_phi, d.gamma_uu);
  // What Gamma_hat has not brought in of 2 D_(i Z_j).
  if constexpr (covariant) {
    const Vec<Pack> Z_d = contract(u.gamma_dd, g.z_u);
    FOLIA_FOR_SYMMETRIC(i, j)
      g.ricci.part_dd(i, j) += 2.0 * (Z_d[i] * g.d_log_phi[j] + Z_d[j] * g.d_log_phi[i]);
    g.ricci.scalar -= 2.0 * dot(g.z_u, g.d_log_phi);
  }

  g.DD_alpha = physical_hessian(covariant_hessian(g.Gamma, d.alpha(), d.second_of(slot::alpha)),
                                phi, d.alpha());
  return g;
}

}  // namespace folia::conformal
