// The conformal and covariant Z4 formulation (Alic, Kastaun and Rezzolla 2013).
#include "conformal/formulation.hpp"

namespace folia::conformal {
namespace {

class Ccz4 {
 public:
  static constexpr const char* name = "ccz4";
  static constexpr const char* help = "The conformal and covariant Z4 formulation.";
  static constexpr Variant variant{.has_Theta = true, .evolves_K_hat = false};
  static constexpr ZTerms z_terms = ZTerms::covariant;
  static Options own_options() {
    return {number("kappa3", "Weight of Z in the shift terms of Gamma_hat; 1 is fully covariant.")
                .by_default(1)};
  }

  explicit Ccz4(const Host& host) : kappa3_(host.number("kappa3")) {}

  FOLIA_INLINE OwnRates own_rates(const Variables& u, const Derivatives& d, const Geometry& g,
                                  const CurvatureProducts& A, const DampingTerms& damping) const {
    const auto& [alpha_kappa1, kappa2] = damping;
    OwnRates rate;
    rate.A_dd = A_rate(u, d, g, A, u.K_hat);

    rate.K = u.alpha * (physical_trace(g.ricci, u, d) + u.K * u.K_hat) -
             physical_trace(g.DD_alpha, u, d) - 3.0 * alpha_kappa1 * (1.0 + kappa2) * u.Theta;

    rate.Theta = u.alpha * (0.5 * vacuum_hamiltonian(u, d, g, A) - u.Theta * u.K) -
                 square(u.phi) * dot(g.z_u, d.alpha()) - alpha_kappa1 * (2.0 + kappa2) * u.Theta;

    Vec<Pack> source_d, dragged_u;
    FOLIA_FOR(i) {
      source_d[i] =
          2.0 * (u.alpha * (d.Theta()[i] - (2.0 / 3) * d.of(slot::K)[i]) - u.Theta * d.alpha()[i]);
      dragged_u[i] = g.Gamma.u[i] + 2 * kappa3_ * g.z_u[i];
    }
    rate.Gamma_hat_u = Gamma_hat_rate(u, d, g, A, source_d, dragged_u);
    FOLIA_FOR(i) rate.Gamma_hat_u[i] -= ((4.0 / 3) * u.alpha * u.K + 2.0 * alpha_kappa1) * g.z_u[i];
    return rate;
  }

 private:
  double kappa3_;
};

}  // namespace
}  // namespace folia::conformal

FOLIA_PLUGIN(folia::conformal::Plugin<folia::conformal::Ccz4>)
