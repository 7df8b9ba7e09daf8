// Maxwell's equations without charges or currents, in Heaviside-Lorentz units. With the scalar Psi
// and the pseudoscalar Phi, which carry errors in the divergences away and damp them:
//
//   (d_t - L_beta) E^i = alpha K E^i + eps^ijk d_j (alpha B_k) - alpha D^i Psi
//   (d_t - L_beta) B^i = alpha K B^i - eps^ijk d_j (alpha E_k) - alpha D^i Phi
//   (d_t - L_beta) Psi = -alpha (D_i E^i + kappa Psi)
//   (d_t - L_beta) Phi = -alpha (D_i B^i + kappa Phi)
#include "folia/plugin.hpp"
#include "folia/stencil.hpp"

namespace folia {
namespace {

using Differences = Stencil<4>;

// The first component of each field, in the order of declaration.
constexpr int E = 0, B = 3, Psi = 6, Phi = 7, components = 8;
constexpr int electric_divergence = 0, magnetic_divergence = 1, magnetic_pressure = 2, energy = 3;

// eps^ijk d_j (alpha V_k), of the vector V^i that starts at component c.
Vec<Pack> curl(const Differences& stencil, const View& own, const View& adm, int c) {
  const auto derivative = [&](int j, int k) {
    return stencil.first([&](int n) {
      const Vec<int> step{j == 0 ? n : 0, j == 1 ? n : 0, j == 2 ? n : 0};
      const View metric = adm.at(step[0], step[1], step[2]);
      const Vec<Pack> V_u = own.at(step[0], step[1], step[2]).get_vector(c);
      return metric.get(FOLIA_ADM_ALPHA) * contract(metric.get_symmetric(FOLIA_ADM_GAMMA), V_u)[k];
    });
  };
  const Pack per_volume = 1.0 / adm.get(FOLIA_ADM_SQRT_GAMMA);
  Vec<Pack> result;
  FOLIA_FOR(i) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    result[i] = per_volume * (derivative(j, k) - derivative(k, j));
  }
  return result;
}

// D_i V^i = d_i (sqrt_gamma V^i) / sqrt_gamma
Pack divergence(const Differences& stencil, const View& own, const View& adm, int c) {
  Pack sum{};
  FOLIA_FOR(i)
    sum += stencil.first([&](int n) {
      return load(adm.row(FOLIA_ADM_SQRT_GAMMA) + n * adm.stride(i)) *
             load(own.row(c + i) + n * own.stride(i));
    });
  return sum / adm.get(FOLIA_ADM_SQRT_GAMMA);
}

class Maxwell {
 public:
  static constexpr const char* name = "maxwell";
  static constexpr const char* kind = "matter";
  static constexpr const char* help =
      "The fields electric and magnetic, without currents. They feel gravity, but not a fluid.";
  static constexpr bool zero_is_vacuum = true;

  static Options options() {
    return {
        number("kappa", "The damping of errors in the divergences.")
            .unit("rate")
            .at_least(0)
            .by_default(0.1),
        number("dissipation", "Kreiss-Oliger strength.").at_least(0).at_most(1).by_default(0.1)};
  }

  explicit Maxwell(const Host& host)
      : kappa_(host.number("kappa")), dissipation_(host.number("dissipation")) {
    const auto declare = [&](const char* field, int field_kind, int tensor) {
      host.declare(
          {.name = field, .kind = field_kind, .tensor = tensor, .reach = Differences::wide_reach});
    };
    declare("electric", FOLIA_SMOOTH, FOLIA_VECTOR_FIELD);
    declare("magnetic", FOLIA_SMOOTH, FOLIA_AXIAL_VECTOR_FIELD);
    declare("electric_cleaning", FOLIA_SMOOTH, FOLIA_SCALAR_FIELD);
    declare("magnetic_cleaning", FOLIA_SMOOTH, FOLIA_PSEUDOSCALAR_FIELD);
    declare("electric_divergence", FOLIA_DERIVED, FOLIA_SCALAR_FIELD);
    declare("magnetic_divergence", FOLIA_DERIVED, FOLIA_PSEUDOSCALAR_FIELD);
    declare("magnetic_pressure", FOLIA_DERIVED, FOLIA_SCALAR_FIELD);
    declare("electromagnetic_energy", FOLIA_DERIVED, FOLIA_SCALAR_FIELD);
    for (const char* series : series_names) host.provide(series);
  }

  void initialise(const Tile& tile, const View& own) const {
    const View given_E = tile.field("electric"), given_B = tile.field("magnetic");
    tile.for_each_pack([&](int i, int j, int k) {
      const View to = own.at(i, j, k);
      to.set(E, given_E ? given_E.at(i, j, k).get_vector(0) : Vec<Pack>{});
      to.set(B, given_B ? given_B.at(i, j, k).get_vector(0) : Vec<Pack>{});
      for (const int c : {Psi, Phi}) to.set(c, Pack{});
    });
  }

  bool rates(const Tile& tile, const FoliaMatterRates& rates) const {
    const Differences stencil(tile.spacing());
    const View spacetime = tile.adm(Differences::reach);
    // On a coarse level, a faster damping would be unstable.
    const double kappa = std::min(kappa_, 1 / tile.time_step());
    tile.for_each_pack([&](int i, int j, int k) {
      const View own = tile.own().at(i, j, k), adm = spacetime.at(i, j, k);
      const View out = View(rates.rates).at(i, j, k);
      const Pack alpha = adm.get(FOLIA_ADM_ALPHA);
      const Sym<Pack> gamma_uu = inverse(adm.get_symmetric(FOLIA_ADM_GAMMA));
      const Pack K = contract(gamma_uu, adm.get_symmetric(FOLIA_ADM_K));
      Vec<Vec<Pack>> d_beta;
      FOLIA_FOR(a) d_beta[a] = stencil.gradient(adm, FOLIA_ADM_BETA + a);

      // The two pairs of equations differ only in the sign of the curl.
      const auto write_pair = [&](int V, int cleaning, double sign, int other) {
        const Vec<Pack> V_u = own.get_vector(V), curl_u = curl(stencil, own, adm, other);
        const Vec<Pack> D_cleaning_u = contract(gamma_uu, stencil.gradient(own, cleaning));
        FOLIA_FOR(a)
          out.set(V + a,
                  alpha * (K * V_u[a] - D_cleaning_u[a]) + sign * curl_u[a] - dot(V_u, d_beta[a]));
        out.set(cleaning, -alpha * (divergence(stencil, own, adm, V) + kappa * own.get(cleaning)));
      };
      write_pair(E, Psi, 1, B);
      write_pair(B, Phi, -1, E);
      const Vec<Pack> beta_u = adm.get_vector(FOLIA_ADM_BETA);
      for (int c = 0; c < components; ++c)
        out.set(c, out.get(c) + stencil.advection(own, c, beta_u, dissipation_));
    });
    return true;
  }

  bool stress_energy(const Tile& tile, const View& stress) const {
    const View spacetime = tile.adm(0);
    tile.for_each_pack([&](int i, int j, int k) {
      const View own = tile.own().at(i, j, k), adm = spacetime.at(i, j, k);
      const View out = stress.at(i, j, k);
      const Sym<Pack> gamma_dd = adm.get_symmetric(FOLIA_ADM_GAMMA);
      const Vec<Pack> E_u = own.get_vector(E), E_d = contract(gamma_dd, E_u);
      const Vec<Pack> B_u = own.get_vector(B), B_d = contract(gamma_dd, B_u);
      const Pack density = 0.5 * (dot(E_u, E_d) + dot(B_u, B_d));

      out.set(FOLIA_STRESS_E, density);
      FOLIA_FOR(a) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        out.set(FOLIA_STRESS_S_I + a,
                adm.get(FOLIA_ADM_SQRT_GAMMA) * (E_u[b] * B_u[c] - E_u[c] * B_u[b]));
      }
      FOLIA_FOR_SYMMETRIC(a, b)
        out.set(FOLIA_STRESS_S_IJ + symmetric_index(a, b),
                density * gamma_dd(a, b) - E_d[a] * E_d[b] - B_d[a] * B_d[b]);
    });
    return true;
  }

  void complete(const Batch& /*batch*/) const {}

  void derive(const Tile& tile, const View& derived) const {
    const Differences stencil(tile.spacing());
    const View spacetime = tile.adm(Differences::reach);
    tile.for_each_pack([&](int i, int j, int k) {
      const View own = tile.own().at(i, j, k), adm = spacetime.at(i, j, k);
      const View out = derived.at(i, j, k);
      const auto half_square = [&](int c) {
        const Vec<Pack> V_u = own.get_vector(c);
        return 0.5 * dot(V_u, contract(adm.get_symmetric(FOLIA_ADM_GAMMA), V_u));
      };
      out.set(electric_divergence, divergence(stencil, own, adm, E));
      out.set(magnetic_divergence, divergence(stencil, own, adm, B));
      out.set(magnetic_pressure, half_square(B));
      out.set(energy, half_square(E) + half_square(B));
    });
  }

  void observe(const Moment& moment) const {
    if (!moment.row_due()) return;
    const std::vector<double> values = moment.reduce_weighted(
        {{.component = "electromagnetic_energy", .outside_surfaces = true, .weight = "sqrt_gamma"},
         {.component = "electric_divergence", .operation = FOLIA_L2_NORM, .outside_surfaces = true},
         {.component = "magnetic_divergence",
          .operation = FOLIA_L2_NORM,
          .outside_surfaces = true}});
    for (std::size_t n = 0; n < values.size(); ++n) moment.record(series_names[n], values[n]);
  }

 private:
  static constexpr std::array series_names{"/maxwell/energy", "/maxwell/electric_divergence_l2",
                                           "/maxwell/magnetic_divergence_l2"};

  double kappa_, dissipation_;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Maxwell)
