// A gauge changes the terms of these equations, where D_t = d/dt - beta^k d_k:
//   D_t alpha = -alpha_squared_f K_hat + lapse_source
//   D_t beta^i = mu B^i + shift_source^i
//   D_t B^i = D_t Gamma_hat^i - eta B^i
// Those that it leaves alone stay as the formulation's options say.
#include <folia/plugin.hpp>

using namespace folia;

struct BlendedSlicing {
  static constexpr const char* name = "@NAME@";
  static constexpr const char* kind = "gauge";
  static constexpr const char* help = "A slicing between harmonic and 1+log.";

  static Options options() {
    return {number("share", "The share of 1+log.").at_least(0).at_most(1).by_default(0.5)};
  }

  explicit BlendedSlicing(const Host& host) : share(host.number("share")) {}

  void gauge(const GaugeState& u, GaugeTerms& terms) const {
    terms.alpha_squared_f = share * 2.0 * u.alpha + (1.0 - share) * square(u.alpha);
  }

  double share;
};

FOLIA_PLUGIN(BlendedSlicing)
