// The slicing in which t solves the wave equation.
#include "folia/plugin.hpp"

namespace folia {
namespace {

struct Harmonic {
  static constexpr const char* name = "harmonic";
  static constexpr const char* kind = "gauge";
  static constexpr const char* help = "Harmonic slicing, with f = 1.";
  static Options options() { return {}; }

  explicit Harmonic(const Host& /*host*/) {}

  void gauge(const GaugeState& u, GaugeTerms& terms) const {
    terms.alpha_squared_f = square(u.alpha);
  }
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Harmonic)
