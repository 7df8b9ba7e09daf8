// A formulation: the ADM equations, with harmonic slicing and no shift. They are only weakly
// hyperbolic, which is enough for waves but not for black holes.
#include <folia/plugin.hpp>
#include <folia/stencil.hpp>
#include <numbers>

using namespace folia;

class Adm {
 public:
  static constexpr const char* name = "@NAME@";
  static constexpr const char* kind = "formulation";
  static constexpr const char* help = "The ADM equations with harmonic slicing and no shift.";

  static Options options() {
    return {
        number("dissipation", "Kreiss-Oliger strength.").at_least(0).at_most(1).by_default(0.1)};
  }

  explicit Adm(const Host& host) : dissipation_(host.number("dissipation")) {
    constexpr int reach = Stencil<4>::wide_reach, symmetric = FOLIA_SYMMETRIC_FIELD;
    host.declare({.name = "alpha", .reach = reach, .asymptote = 1});
    host.declare({.name = "gamma", .tensor = symmetric, .reach = reach, .asymptote = 1});
    host.declare({.name = "K", .tensor = symmetric, .reach = reach});
  }

  void initialise(const Tile& tile, const View& own) const {
    const View adm = tile.adm(0);
    tile.for_each_pack([&](int i, int j, int k) {
      const View from = adm.at(i, j, k), to = own.at(i, j, k);
      to.set(lapse, from.get(FOLIA_ADM_ALPHA));
      to.set(metric, from.get_symmetric(FOLIA_ADM_GAMMA));
      to.set(curvature, from.get_symmetric(FOLIA_ADM_K));
    });
  }

  void rates(const Tile& tile, const View& rates) const {
    const Stencil<4> stencil(tile.spacing());
    const View matter = tile.stress_energy();
    tile.for_each_pack([&](int i, int j, int k) {
      const View at = tile.own().at(i, j, k), out = rates.at(i, j, k);
      write_vacuum_rates(stencil, at, out);
      if (matter) add_matter(at, matter.at(i, j, k), out);
      for (int c = 0; c < components; ++c)
        out.set(c, out.get(c) + stencil.advection(at, c, Vec<Pack>{}, dissipation_));
    });
  }

  // The place for algebraic constraints, of which these variables have none.
  void complete(const Batch& /*batch*/) const {}

  void to_adm(const Batch& batch, const View& adm) const {
    for (int i = 0; i < batch.cells(); i += lanes) {
      const View from = batch.own().at(i), to = adm.at(i);
      to.set(FOLIA_ADM_ALPHA, from.get(lapse));
      to.set(FOLIA_ADM_BETA, Vec<Pack>{});
      to.set(FOLIA_ADM_GAMMA, from.get_symmetric(metric));
      to.set(FOLIA_ADM_K, from.get_symmetric(curvature));
      to.set(FOLIA_ADM_SQRT_GAMMA, sqrt(determinant(from.get_symmetric(metric))));
    }
  }

 private:
  // The first component of each field, in the order of declaration.
  static constexpr int lapse = 0, metric = 1, curvature = 7, components = 13;

  static void write_vacuum_rates(const Stencil<4>& stencil, const View& at, const View& out) {
    const Pack alpha = at.get(lapse);
    const Vec<Pack> d_alpha = stencil.gradient(at, lapse);
    const Sym<Pack> dd_alpha = stencil.hessian(at, lapse);
    const Sym<Pack> gamma_uu = inverse(at.get_symmetric(metric));
    const Sym<Pack> K_dd = at.get_symmetric(curvature);
    const Pack K = contract(gamma_uu, K_dd);

    Sym<Vec<Pack>> d_gamma, Gamma_d, Gamma_u;  // Gamma_u(i, j)[k] is Gamma^k_ij
    Sym<Sym<Pack>> dd_gamma;
    for (int c = 0; c < 6; ++c) {
      d_gamma.components[c] = stencil.gradient(at, metric + c);
      dd_gamma.components[c] = stencil.hessian(at, metric + c);
    }
    FOLIA_FOR_SYMMETRIC(i, j) {
      FOLIA_FOR(k)
        Gamma_d(i, j)[k] = 0.5 * (d_gamma(k, i)[j] + d_gamma(k, j)[i] - d_gamma(i, j)[k]);
      Gamma_u(i, j) = contract(gamma_uu, Gamma_d(i, j));
    }

    Sym<Pack> K_rate;
    FOLIA_FOR_SYMMETRIC(i, j) {
      Pack terms = K * K_dd(i, j);
      FOLIA_FOR(k)
        FOLIA_FOR(l) {
          const Pack riemann_kilj = 0.5 * (dd_gamma(k, j)(i, l) + dd_gamma(i, l)(k, j) -
                                           dd_gamma(k, l)(i, j) - dd_gamma(i, j)(k, l)) +
                                    dot(Gamma_u(i, l), Gamma_d(k, j)) -
                                    dot(Gamma_u(i, j), Gamma_d(k, l));
          terms += gamma_uu(k, l) * (riemann_kilj - 2.0 * K_dd(i, k) * K_dd(l, j));
        }
      K_rate(i, j) = alpha * terms - dd_alpha(i, j) + dot(Gamma_u(i, j), d_alpha);
    }
    out.set(lapse, -square(alpha) * K);
    out.set(metric, scaled(K_dd, -2.0 * alpha));
    out.set(curvature, K_rate);
  }

  static void add_matter(const View& at, const View& matter, const View& out) {
    const Sym<Pack> gamma_dd = at.get_symmetric(metric);
    const Sym<Pack> S_dd = matter.get_symmetric(FOLIA_STRESS_S_IJ);
    const Pack trace = contract(inverse(gamma_dd), S_dd) - matter.get(FOLIA_STRESS_E);
    const Pack coupling = 4 * std::numbers::pi * at.get(lapse);
    Sym<Pack> K_rate = out.get_symmetric(curvature);
    FOLIA_FOR_SYMMETRIC(i, j)
      K_rate(i, j) += coupling * (trace * gamma_dd(i, j) - 2.0 * S_dd(i, j));
    out.set(curvature, K_rate);
  }

  double dissipation_;
};

FOLIA_PLUGIN(Adm)
