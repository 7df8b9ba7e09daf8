// The variables of the conformal formulations. Indices are moved with the conformal metric.
#pragma once

#include "folia/view.hpp"

namespace folia::conformal {

// What tells the formulations' variables apart.
struct Variant {
  bool has_Theta;
  bool evolves_K_hat;  // K - 2 Theta in place of K
};

// The first component of each field. Fields that need the same derivatives are neighbours, and
// Theta is last because BSSNOK lacks it.
namespace slot {
inline constexpr int A = 0, B = 6, alpha = 9, phi = 10, beta = 11, gamma = 14, K = 20,
                     Gamma_hat = 21, Theta = 24;
}

constexpr int component_count(Variant variant) { return slot::Theta + (variant.has_Theta ? 1 : 0); }

struct Variables {
  Pack alpha, phi, K, K_hat, Theta;
  Vec<Pack> beta_u, Gamma_hat_u;
  Sym<Pack> gamma_dd, A_dd;
};

FOLIA_INLINE Variables load_variables(const View& at, Variant variant) {
  const Pack stored_K = at.get(slot::K);
  Variables u{.alpha = at.get(slot::alpha),
              .phi = at.get(slot::phi),
              .K = stored_K,
              .K_hat = stored_K,
              .Theta = Pack{},
              .beta_u = at.get_vector(slot::beta),
              .Gamma_hat_u = at.get_vector(slot::Gamma_hat),
              .gamma_dd = at.get_symmetric(slot::gamma),
              .A_dd = at.get_symmetric(slot::A)};
  if (variant.has_Theta) {
    u.Theta = at.get(slot::Theta);
    if (variant.evolves_K_hat)
      u.K += 2.0 * u.Theta;
    else
      u.K_hat -= 2.0 * u.Theta;
  }
  return u;
}

// Adds terms to the rates of one Pack of cells.
struct Rates {
  View at;

  FOLIA_INLINE void add(int c, Pack term) const { at.set(c, at.get(c) + term); }
  FOLIA_INLINE void add(int c, const Vec<Pack>& term) const {
    FOLIA_FOR(i) add(c + i, term[i]);
  }
};

FOLIA_INLINE Sym<Pack> trace_free(const Sym<Pack>& m_dd, const Sym<Pack>& gamma_dd,
                                  const Sym<Pack>& gamma_uu) {
  const Pack third_of_trace = (1.0 / 3) * contract(gamma_uu, m_dd);
  Sym<Pack> result;
  FOLIA_FOR_SYMMETRIC(i, j) result(i, j) = m_dd(i, j) - third_of_trace * gamma_dd(i, j);
  return result;
}

}  // namespace folia::conformal
