// Z4c: BSSNOK with the principal and the damping terms of Z4.
#include "conformal/formulation.hpp"

namespace folia::conformal {
namespace {

struct Z4c {
  static constexpr const char* name = "z4c";
  static constexpr const char* help = "The conformal, non-covariant Z4 formulation.";
  static constexpr Variant variant{.has_Theta = true, .evolves_K_hat = true};
  static constexpr ZTerms z_terms = ZTerms::principal;
  static Options own_options() { return {}; }

  explicit Z4c(const Host& /*host*/) {}

  FOLIA_INLINE static OwnRates own_rates(const Variables& u, const Derivatives& d,
                                         const Geometry& g, const CurvatureProducts& A,
                                         const DampingTerms& damping) {
    const auto& [alpha_kappa1, kappa2] = damping;
    OwnRates rate;
    rate.A_dd = A_rate(u, d, g, A, u.K);

    rate.K = K_hat_rate(u, d, g, A) + alpha_kappa1 * (1.0 - kappa2) * u.Theta;

    rate.Theta =
        0.5 * u.alpha * vacuum_hamiltonian(u, d, g, A) - alpha_kappa1 * (2.0 + kappa2) * u.Theta;

    Vec<Pack> source_d;
    FOLIA_FOR(i) source_d[i] = (-2.0 / 3) * u.alpha * (2.0 * d.of(slot::K)[i] + d.Theta()[i]);
    rate.Gamma_hat_u = Gamma_hat_rate(u, d, g, A, source_d, g.Gamma.u);
    FOLIA_FOR(i) rate.Gamma_hat_u[i] -= 4.0 * alpha_kappa1 * g.z_u[i];
    return rate;
  }
};

}  // namespace
}  // namespace folia::conformal

FOLIA_PLUGIN(folia::conformal::Plugin<folia::conformal::Z4c>)
