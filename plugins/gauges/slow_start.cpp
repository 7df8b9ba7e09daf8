// The slow-start lapse (Etienne, arXiv:2404.01137). It spreads the sharp gauge pulse that punctures
// send out at first, which the edges of the levels would reflect.
#include "folia/plugin.hpp"

namespace folia {
namespace {

struct SlowStart {
  static constexpr const char* name = "slow_start";
  static constexpr const char* kind = "gauge";
  static constexpr const char* help =
      "Holds the lapse near phi at first, to soften the first gauge pulse.";
  static Options options() {
    return {number("strength", "The first rate of relaxation; best near 0.6 over the mass.")
                .unit("rate")
                .at_least(0)
                .by_default(0.6),
            number("duration", "The width of its Gaussian in time; best near 20 times the mass.")
                .unit("time")
                .above(0)
                .by_default(20)};
  }

  explicit SlowStart(const Host& host)
      : strength(host.number("strength")), duration(host.number("duration")) {}

  void gauge(const GaugeState& u, GaugeTerms& terms) const {
    const double rate = strength * std::exp(-0.5 * square(u.time / duration));
    // A faster relaxation would be unstable on a coarse level.
    terms.lapse_source -= min(rate, 0.5 / u.time_step) * u.phi * (u.alpha - u.phi);
  }

  double strength, duration;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::SlowStart)
