// Bona and Masso's slicing with f = n / alpha (gr-qc/9412071).
#include "folia/plugin.hpp"

namespace folia {
namespace {

struct OnePlusLog {
  static constexpr const char* name = "one_plus_log";
  static constexpr const char* kind = "gauge";
  static constexpr const char* help = "1+log slicing, with f = n / alpha.";
  static Options options() {
    return {number("n", "The square of the lapse's speed in flat space.").above(0).by_default(2)};
  }

  explicit OnePlusLog(const Host& host) : n(host.number("n")) {}

  void gauge(const GaugeState& u, GaugeTerms& terms) const { terms.alpha_squared_f = n * u.alpha; }

  double n;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::OnePlusLog)
