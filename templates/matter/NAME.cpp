// Matter: a real scalar field phi with the potential V = mass^2 phi^2 / 2. Its momentum Pi is its
// derivative along the normal to the slice.
#include <folia/plugin.hpp>
#include <folia/stencil.hpp>

using namespace folia;

class ScalarField {
 public:
  static constexpr const char* name = "@NAME@";
  static constexpr const char* kind = "matter";
  static constexpr const char* help = "A massive real scalar field, minimally coupled.";

  static Options options() {
    return {number("mass", "Angular frequency at rest.").unit("rate").at_least(0).by_default(0),
            number("dissipation", "Kreiss-Oliger strength.").at_least(0).by_default(0.1)};
  }

  explicit ScalarField(const Host& host)
      : mass_(host.number("mass")), dissipation_(host.number("dissipation")) {
    host.declare({.name = "scalar", .reach = Stencil<4>::wide_reach});
    host.declare({.name = "scalar_Pi", .reach = Stencil<4>::wide_reach});
    host.provide(series);
  }

  // Initial data that know nothing of the field leave it at zero.
  void initialise(const Tile& tile, const View& own) const {
    const View given_phi = tile.field("scalar"), given_Pi = tile.field("scalar_Pi");
    tile.for_each_pack([&](int i, int j, int k) {
      own.at(i, j, k).set(phi, given_phi ? given_phi.at(i, j, k).get(0) : Pack{});
      own.at(i, j, k).set(Pi, given_Pi ? given_Pi.at(i, j, k).get(0) : Pack{});
    });
  }

  bool rates(const Tile& tile, const FoliaMatterRates& rates) const {
    const Stencil<4> stencil(tile.spacing());
    const View spacetime = tile.adm(Stencil<4>::reach);
    tile.for_each_pack([&](int i, int j, int k) {
      const View own = tile.own().at(i, j, k), adm = spacetime.at(i, j, k);
      const Pack alpha = adm.get(FOLIA_ADM_ALPHA);
      const Vec<Pack> beta_u = adm.get_vector(FOLIA_ADM_BETA);
      const Sym<Pack> gamma_uu = inverse(adm.get_symmetric(FOLIA_ADM_GAMMA));
      const Pack K = contract(gamma_uu, adm.get_symmetric(FOLIA_ADM_K));
      const Vec<Pack> grad_phi_u = contract(gamma_uu, stencil.gradient(own, phi));
      const Pack laplacian = contract(gamma_uu, stencil.hessian(own, phi)) -
                             dot(contracted_christoffel(stencil, adm, gamma_uu), grad_phi_u);

      const View out = View(rates.rates).at(i, j, k);
      out.set(phi, stencil.advection(own, phi, beta_u, dissipation_) + alpha * own.get(Pi));
      out.set(Pi, stencil.advection(own, Pi, beta_u, dissipation_) +
                      alpha * (laplacian + K * own.get(Pi) - square(mass_) * own.get(phi)) +
                      dot(stencil.gradient(adm, FOLIA_ADM_ALPHA), grad_phi_u));
    });
    return true;
  }

  bool stress_energy(const Tile& tile, const View& stress) const {
    const Stencil<4> stencil(tile.spacing());
    const View spacetime = tile.adm(0);
    tile.for_each_pack([&](int i, int j, int k) {
      const View own = tile.own().at(i, j, k), out = stress.at(i, j, k);
      const Sym<Pack> gamma_dd = spacetime.at(i, j, k).get_symmetric(FOLIA_ADM_GAMMA);
      const Vec<Pack> d_phi = stencil.gradient(own, phi);
      const Pack kinetic = 0.5 * square(own.get(Pi));
      const Pack potential =
          0.5 * (dot(contract(inverse(gamma_dd), d_phi), d_phi) + square(mass_ * own.get(phi)));

      out.set(FOLIA_STRESS_E, kinetic + potential);
      FOLIA_FOR(a) out.set(FOLIA_STRESS_S_I + a, -own.get(Pi) * d_phi[a]);
      FOLIA_FOR_SYMMETRIC(a, b)
        out.set(FOLIA_STRESS_S_IJ + symmetric_index(a, b),
                d_phi[a] * d_phi[b] + (kinetic - potential) * gamma_dd(a, b));
    });
    return true;
  }

  // The place to compute auxiliary fields, of which there are none.
  void complete(const Batch& /*batch*/) const {}

  void observe(const Moment& moment) const {
    if (!moment.series_due()) return;
    moment.record(series, moment.reduce({{"scalar", FOLIA_MAXIMUM, 0}})[0]);
  }

 private:
  static constexpr int phi = 0, Pi = 1;  // components, in the order of declaration
  static constexpr const char* series = "/@NAME@/maximum";

  // gamma^ij Gamma_kij
  static Vec<Pack> contracted_christoffel(const Stencil<4>& stencil, const View& adm,
                                          const Sym<Pack>& gamma_uu) {
    Sym<Vec<Pack>> d_gamma;
    for (int c = 0; c < 6; ++c) d_gamma.components[c] = stencil.gradient(adm, FOLIA_ADM_GAMMA + c);
    Vec<Pack> result{};
    FOLIA_FOR(k)
      FOLIA_FOR(i)
        FOLIA_FOR(j) result[k] += gamma_uu(i, j) * (d_gamma(k, i)[j] - 0.5 * d_gamma(i, j)[k]);
    return result;
  }

  double mass_, dissipation_;
};

FOLIA_PLUGIN(ScalarField)
