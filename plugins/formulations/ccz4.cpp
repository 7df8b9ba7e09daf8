// The conformal and covariant Z4 formulation (Alic, Kastaun and Rezzolla, arXiv:1307.7391).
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

  // With z^i = gamma^ij Z_j. The Ricci tensor and R include 2 D_(i Z_j).
  template <auto part>
  FOLIA_INLINE void evaluate(RightHandSides<part>& rhs, const Variables& u, const Derivatives& d,
                             const Geometry& g, const MatterTerms& m,
                             const DampingTerms& damping) const {
    const auto& [alpha, phi, K, K_hat, Theta, beta_u, Gamma_hat_u, gamma_dd, A_dd] = u;
    const auto& [alpha_kappa1, kappa2] = damping;

    // Eq. (1)
    FOLIA_FOR_SYMMETRIC(i, j)
      rhs.gamma_dd(i, j) = {.vacuum = -2.0 * alpha * A_dd(i, j) + LieTerms{gamma_dd, d, i, j}};

    // Eq. (2)
    const auto [A_uu, AA_dd, AA] = curvature_products(u, d);
    Sym<Pack> bracket_dd;
    FOLIA_FOR_SYMMETRIC(i, j)
      bracket_dd(i, j) = -g.DD_alpha.part_dd(i, j) + alpha * g.ricci.part_dd(i, j);
    const Sym<Pack> bracket_TF_dd = trace_free(bracket_dd, gamma_dd, d.gamma_uu);
    FOLIA_FOR_SYMMETRIC(i, j)
      rhs.A_dd(i, j) = {.vacuum = square(phi) * bracket_TF_dd(i, j) +
                                  alpha * (K - 2.0 * Theta) * A_dd(i, j) -
                                  2.0 * alpha * AA_dd(i, j) + LieTerms{A_dd, d, i, j},
                        .matter = -8 * pi * alpha * m.S_TF_dd(i, j)};

    // Eq. (3)
    rhs.phi = {.vacuum = (1.0 / 3) * phi * (alpha * K - d.div_beta())};

    // Eq. (4)
    const Pack R = physical_trace(g.ricci, u, d);
    rhs.K = {.vacuum = -physical_trace(g.DD_alpha, u, d) + alpha * (R + K * (K - 2.0 * Theta)) -
                       3.0 * alpha_kappa1 * (1.0 + kappa2) * Theta,
             .matter = 4 * pi * alpha * (m.S - 3.0 * m.E)};

    // Eq. (5)
    rhs.Theta = {.vacuum = alpha * (0.5 * (R + (2.0 / 3) * square(K) - AA) - Theta * K) -
                           square(phi) * dot(g.z_u, d.alpha()) -
                           alpha_kappa1 * (2.0 + kappa2) * Theta,
                 .matter = -8 * pi * alpha * m.E};

    // Eq. (6), with the terms under each of gamma^ij and A^ij gathered to save contractions
    Vec<Pack> times_gamma_uu, times_A_uu, Gamma_with_Z_u;
    FOLIA_FOR(j) {
      times_gamma_uu[j] =
          2.0 * (alpha * (d.Theta()[j] - (2.0 / 3) * d.K()[j]) - Theta * d.alpha()[j]) +
          (1.0 / 3) * d.grad_div_beta(j);
      times_A_uu[j] = d.alpha()[j] + 3.0 * alpha * g.d_log_phi[j];
      Gamma_with_Z_u[j] = g.Gamma.u[j] + 2 * kappa3_ * g.z_u[j];
    }
    FOLIA_FOR(i)
      rhs.Gamma_hat_u[i] = {
          .vacuum =
              contract(d.gamma_uu, times_gamma_uu)[i] +
              2.0 * (alpha * contract(A_uu, g.Gamma.udd[i]) - contract(A_uu, times_A_uu)[i]) +
              d.laplace_beta(i) +
              ((2.0 / 3) * d.div_beta() * Gamma_with_Z_u[i] - dot(Gamma_with_Z_u, d.beta(i))) -
              ((4.0 / 3) * alpha * K + 2.0 * alpha_kappa1) * g.z_u[i],
          .matter = -16 * pi * alpha * m.S_u[i]};
  }

 private:
  double kappa3_;
};

}  // namespace
}  // namespace folia::conformal

FOLIA_PLUGIN(folia::conformal::Plugin<folia::conformal::Ccz4>)
