// The formulation of Baumgarte, Shapiro, Shibata, Nakamura, Oohara and Kojima. Its equations are
// those of arXiv:1307.7391 with Theta = Z = 0.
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

  template <auto part>
  FOLIA_INLINE static void evaluate(RightHandSides<part>& rhs, const Variables& u,
                                    const Derivatives& d, const Geometry& g, const MatterTerms& m,
                                    const DampingTerms& /*damping*/) {
    const auto& [alpha, phi, K, K_hat, Theta, beta_u, Gamma_hat_u, gamma_dd, A_dd] = u;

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
      rhs.A_dd(i, j) = {.vacuum = square(phi) * bracket_TF_dd(i, j) + alpha * K * A_dd(i, j) -
                                  2.0 * alpha * AA_dd(i, j) + LieTerms{A_dd, d, i, j},
                        .matter = -8 * pi * alpha * m.S_TF_dd(i, j)};

    // Eq. (3)
    rhs.phi = {.vacuum = (1.0 / 3) * phi * (alpha * K - d.div_beta())};

    // Eq. (18)
    rhs.K = {.vacuum = -physical_trace(g.DD_alpha, u, d) + alpha * (AA + (1.0 / 3) * square(K)),
             .matter = 4 * pi * alpha * (m.S + m.E)};

    // Eq. (6)
    Vec<Pack> times_gamma_uu, times_A_uu;
    FOLIA_FOR(j) {
      times_gamma_uu[j] = (-4.0 / 3) * alpha * d.K()[j] + (1.0 / 3) * d.grad_div_beta(j);
      times_A_uu[j] = d.alpha()[j] + 3.0 * alpha * g.d_log_phi[j];
    }
    FOLIA_FOR(i)
      rhs.Gamma_hat_u[i] = {
          .vacuum = contract(d.gamma_uu, times_gamma_uu)[i] +
                    2.0 * (alpha * contract(A_uu, g.Gamma.udd[i]) - contract(A_uu, times_A_uu)[i]) +
                    d.laplace_beta(i) +
                    ((2.0 / 3) * d.div_beta() * g.Gamma.u[i] - dot(g.Gamma.u, d.beta(i))),
          .matter = -16 * pi * alpha * m.S_u[i]};
  }
};

}  // namespace
}  // namespace folia::conformal

FOLIA_PLUGIN(folia::conformal::Plugin<folia::conformal::Bssnok>)
