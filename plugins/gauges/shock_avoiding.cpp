// The slicing whose gauge waves do not steepen (Alcubierre, gr-qc/0210050).
#include "folia/plugin.hpp"

namespace folia {
namespace {

struct ShockAvoiding {
  static constexpr const char* name = "shock_avoiding";
  static constexpr const char* kind = "gauge";
  static constexpr const char* help =
      "Shock-avoiding slicing, with f = 1 + kappa / alpha^2. The lapse may become negative.";
  static Options options() {
    return {number("kappa", "With 1, the lapse's speed in flat space is that of 1+log.")
                .above(0)
                .by_default(1)};
  }

  explicit ShockAvoiding(const Host& host) : kappa(host.number("kappa")) {}

  void gauge(const GaugeState& u, GaugeTerms& terms) const {
    terms.alpha_squared_f = square(u.alpha) + kappa;
  }

  double kappa;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::ShockAvoiding)
