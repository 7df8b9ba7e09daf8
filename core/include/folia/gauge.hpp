// What a gauge reads and sets, for one Pack of cells. FoliaGaugeRow in abi.h has the equations.
#pragma once

#include "folia/view.hpp"

namespace folia {

struct GaugeState {
  double time, time_step;
  Vec<Pack> position;
  Pack alpha, phi, K_hat;
  Vec<Pack> beta_u, B_u, Gamma_hat_u, d_alpha, d_phi;
  Sym<Pack> gamma_tilde_uu;

  FOLIA_INLINE static GaugeState from(const View& at, double time, double time_step) {
    return {time,
            time_step,
            at.get_vector(FOLIA_GAUGE_POSITION),
            at.get(FOLIA_GAUGE_ALPHA),
            at.get(FOLIA_GAUGE_PHI),
            at.get(FOLIA_GAUGE_K_HAT),
            at.get_vector(FOLIA_GAUGE_BETA),
            at.get_vector(FOLIA_GAUGE_B),
            at.get_vector(FOLIA_GAUGE_GAMMA_HAT),
            at.get_vector(FOLIA_GAUGE_D_ALPHA),
            at.get_vector(FOLIA_GAUGE_D_PHI),
            at.get_symmetric(FOLIA_GAUGE_GAMMA_TILDE_UU)};
  }
  FOLIA_INLINE void write_to(const View& at) const {
    at.set(FOLIA_GAUGE_POSITION, position);
    at.set(FOLIA_GAUGE_ALPHA, alpha);
    at.set(FOLIA_GAUGE_PHI, phi);
    at.set(FOLIA_GAUGE_K_HAT, K_hat);
    at.set(FOLIA_GAUGE_BETA, beta_u);
    at.set(FOLIA_GAUGE_B, B_u);
    at.set(FOLIA_GAUGE_GAMMA_HAT, Gamma_hat_u);
    at.set(FOLIA_GAUGE_D_ALPHA, d_alpha);
    at.set(FOLIA_GAUGE_D_PHI, d_phi);
    at.set(FOLIA_GAUGE_GAMMA_TILDE_UU, gamma_tilde_uu);
  }
};

struct GaugeTerms {
  Pack alpha_squared_f, lapse_source, mu, eta;
  Vec<Pack> shift_source_u;

  FOLIA_INLINE static GaugeTerms from(const View& at) {
    return {at.get(FOLIA_GAUGE_ALPHA_SQUARED_F), at.get(FOLIA_GAUGE_LAPSE_SOURCE),
            at.get(FOLIA_GAUGE_MU), at.get(FOLIA_GAUGE_ETA),
            at.get_vector(FOLIA_GAUGE_SHIFT_SOURCE)};
  }
  FOLIA_INLINE void write_to(const View& at) const {
    at.set(FOLIA_GAUGE_ALPHA_SQUARED_F, alpha_squared_f);
    at.set(FOLIA_GAUGE_LAPSE_SOURCE, lapse_source);
    at.set(FOLIA_GAUGE_MU, mu);
    at.set(FOLIA_GAUGE_ETA, eta);
    at.set(FOLIA_GAUGE_SHIFT_SOURCE, shift_source_u);
  }
};

}  // namespace folia
