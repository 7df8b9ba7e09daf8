// The formulation of Baumgarte, Shapiro, Shibata, Nakamura, Oohara and Kojima.
#include "conformal/formulation.hpp"

namespace folia::conformal {
namespace {

struct Bssnok {
  static constexpr const char* name = "bssnok";
  static constexpr const char* help = "The BSSNOK formulation, which has no constraint damping.";
  static constexpr Variant variant{.has_Theta = false, .evolves_K_hat = true};
  static constexpr ZTerms z_terms = ZTerms::principal;
  static Options own_options() { return {}; }

  explicit Bssnok(const Host& /*host*/) {}

  FOLIA_INLINE static OwnRates own_rates(const Variables& u, const Derivatives& d,
                                         const Geometry& g, const CurvatureProducts& A,
                                         const DampingTerms& /*damping*/) {
    Vec<Pack> source_d;
    FOLIA_FOR(i) source_d[i] = (-4.0 / 3) * u.alpha * d.of(slot::K)[i];
    return {.A_dd = A_rate(u, d, g, A, u.K),
            .K = K_hat_rate(u, d, g, A),
            .Theta = Pack{},
            .Gamma_hat_u = Gamma_hat_rate(u, d, g, A, source_d, g.Gamma.u)};
  }
};

}  // namespace
}  // namespace folia::conformal

FOLIA_PLUGIN(folia::conformal::Plugin<folia::conformal::Bssnok>)
