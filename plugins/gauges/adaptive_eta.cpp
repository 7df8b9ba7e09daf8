// Near a puncture of mass m, |grad phi| is about 1 / m, and far away it falls as 1 / r^2. So it
// gives each hole its own eta without a tracker, as in Mueller and Bruegmann, arXiv:0912.3125.
#include "folia/plugin.hpp"

namespace folia {
namespace {

struct AdaptiveEta {
  static constexpr const char* name = "adaptive_eta";
  static constexpr const char* kind = "gauge";
  static constexpr const char* help =
      "Raises eta near each black hole in inverse proportion to its mass.";
  static Options options() {
    return {number("strength", "eta becomes sqrt(eta^2 + strength^2 |grad phi|^2).")
                .adjustable()
                .at_least(0)
                .by_default(1.31)};
  }

  explicit AdaptiveEta(const Host& host) : strength(host.number("strength")) {}

  void gauge(const GaugeState& u, GaugeTerms& terms) const {
    const Pack slope_squared = dot(contract(u.gamma_tilde_uu, u.d_phi), u.d_phi);
    terms.eta = sqrt(square(terms.eta) + square(strength) * slope_squared);
  }

  double strength;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::AdaptiveEta)
