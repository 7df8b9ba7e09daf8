// Slicing and shift conditions: the formulation's own, as the run's gauge plugins change them.
#pragma once

#include "../damping_limits.hpp"
#include "derivatives.hpp"
#include "folia/gauge.hpp"
#include "folia/host.hpp"
#include "folia/options.hpp"

namespace folia::conformal {

class Gauge {
 public:
  static Options options();
  explicit Gauge(const Host& host);

  // `share` is the part of the usual cap on eta that the time step leaves.
  void warn_if_eta_jumps(const Host& host, double share) const;

  bool has_plugins() const { return static_cast<bool>(plugins_); }
  bool shift_is_frozen() const { return frozen_shift_; }
  // Of a pulse in the lapse, far from any mass.
  double lapse_speed() const { return lapse_speed_; }
  // A slicing whose alpha^2 f does not vanish with alpha takes the lapse through zero.
  bool lapse_may_be_negative() const { return lapse_may_be_negative_; }

  // Eqs. (13) to (15) of arXiv:1307.7391, or harmonic slicing.
  FOLIA_INLINE GaugeTerms own_terms(Pack alpha, Pack radius_squared) const {
    return {.alpha_squared_f = (harmonic_ ? alpha : broadcast(2.0)) * alpha,
            .lapse_source = Pack{},
            .mu = broadcast(0.75),
            .eta = eta_ * eta_radius_squared_ / (eta_radius_squared_ + radius_squared),
            .shift_source_u = {}};
  }
  void apply_plugins(const FoliaGaugeRow& row) const { plugins_.gauge(row); }

  // The rate of Gamma_hat comes without its advection.
  FOLIA_INLINE void drive_shift(const Rates& rates, const GaugeTerms& terms, const Vec<Pack>& B_u,
                                const Vec<Pack>& Gamma_hat_rate) const {
    if (frozen_shift_) {
      rates.at.set(slot::beta, Vec<Pack>{});
      rates.at.set(slot::B, Vec<Pack>{});
      return;
    }
    FOLIA_FOR(i) {
      rates.add(slot::beta + i, terms.mu * B_u[i]);
      rates.add(slot::B + i, Gamma_hat_rate[i] - terms.eta * B_u[i]);
    }
  }
  FOLIA_INLINE void add_sources(const Rates& rates, const GaugeTerms& terms) const {
    rates.add(slot::alpha, terms.lapse_source);
    if (!frozen_shift_) rates.add(slot::beta, terms.shift_source_u);
  }

 private:
  double alpha_squared_f_in_flat_space(const Host& host, double alpha) const;

  bool harmonic_, frozen_shift_;
  double eta_, eta_radius_squared_;
  GaugeService plugins_;
  double lapse_speed_ = 0;
  bool lapse_may_be_negative_ = false;
};

}  // namespace folia::conformal
