#include "sources.hpp"

#include <algorithm>

#include "folia/stencil.hpp"
#include "sensors.hpp"

namespace folia::hydro {
namespace {

// The right-hand sides of eqs. (21) and (22), less their fluxes. With differences of second
// order, a moving star would pull itself forwards, and a coarse binary would not spiral in.
FOLIA_INLINE Conserved gravity(const Primitives& fluid, View adm, const Stencil<4>& stencil) {
  const Pack alpha = adm.get(FOLIA_ADM_ALPHA), sqrt_gamma = adm.get(FOLIA_ADM_SQRT_GAMMA);
  const Sym<Pack> gamma_dd = adm.get_symmetric(FOLIA_ADM_GAMMA);
  const auto [u_d, u_squared, W] = Motion(fluid.u_u, gamma_dd);
  const Pack inertia = sqrt_gamma * fluid.rho_h();
  const Pack energy = inertia * W * W - sqrt_gamma * fluid.press;
  Sym<Pack> S_uu = scaled(adjugate(gamma_dd), fluid.press / sqrt_gamma);
  FOLIA_FOR_SYMMETRIC(l, m) S_uu(l, m) += inertia * fluid.u_u[l] * fluid.u_u[m];

  Conserved source{};
  source.tau = alpha * contract(S_uu, adm.get_symmetric(FOLIA_ADM_K));
  FOLIA_FOR(i) {
    const auto d = [&](int c) { return stencil.d(adm, c, i); };
    const Pack d_alpha = d(FOLIA_ADM_ALPHA);
    Vec<Pack> d_beta_u;
    FOLIA_FOR(k) d_beta_u[k] = d(FOLIA_ADM_BETA + k);
    Sym<Pack> d_gamma_dd;
    FOLIA_FOR_SYMMETRIC(l, m) d_gamma_dd(l, m) = d(FOLIA_ADM_GAMMA + symmetric_index(l, m));

    source.S_d[i] = 0.5 * alpha * contract(S_uu, d_gamma_dd) + inertia * W * dot(u_d, d_beta_u) -
                    energy * d_alpha;
    source.tau -= inertia * W * fluid.u_u[i] * d_alpha;
  }
  return source;
}

FOLIA_INLINE Pack removal_rate(const Removal& removal, const Tile& tile, View adm) {
  // A decay faster than the level's step would be unstable.
  const Pack rate = broadcast(1 / std::max(removal.time, tile.time_step()));
  return select(adm.get(FOLIA_ADM_ALPHA) < removal.lapse, rate, Pack{});
}

}  // namespace

void write_sources(const Tile& tile, const Removal& removal, View rates) {
  const View own = tile.own(), adm = tile.adm(Stencil<4>::reach);
  const Stencil<4> stencil(tile.spacing());
  tile.for_each_pack([&](int i, int j, int k) {
    const View cell = own.at(i, j, k), metric = adm.at(i, j, k);
    if (!any(cell.get(stored::rho) > 0.0)) {
      clear(rates.at(i, j, k), stored::conserved_count);
      return;
    }
    Conserved source = gravity(Primitives::read(cell), metric, stencil);
    if (removal.lapse > 0) {
      const Pack rate =
          select(cell.get(stored::rho) > 0.0, removal_rate(removal, tile, metric), Pack{});
      const Conserved q = Conserved::read(cell);
      source.D -= rate * q.D;
      FOLIA_FOR(c) source.S_d[c] -= rate * q.S_d[c];
      source.tau -= rate * q.tau;
    }
    source.write(rates.at(i, j, k));
  });
}

void write_carried_sources(const Tile& tile, const Removal& removal, View rates) {
  const View own = tile.own(), adm = tile.adm(0);
  tile.for_each_pack([&](int i, int j, int k) {
    const View cell = own.at(i, j, k), out = rates.at(i, j, k);
    const Mask filled = cell.get(stored::rho) > 0.0;
    const Pack decay = removal.lapse > 0 ? removal_rate(removal, tile, adm.at(i, j, k)) : Pack{};
    for (const int c : stored::carried) out.set(c, select(filled, -decay * cell.get(c), Pack{}));
    if (any(filled))
      out.set(stored::D_sigma,
              select(is_heated(cell), broadcast(heating_mark), out.get(stored::D_sigma)));
  });
}

void mark_entropy_jumps(const Tile& tile, View temperature, View rates) {
  tile.for_each_pack([&, own = tile.own()](int i, int j, int k) {
    const View cell = own.at(i, j, k), out = rates.at(i, j, k);
    if (any(cell.get(stored::rho) > 0.0))
      out.set(stored::D_sigma, select(is_at_entropy_jump(cell, temperature.at(i, j, k).get(0)),
                                      broadcast(heating_mark), out.get(stored::D_sigma)));
  });
}

void write_stress_energy(const Tile& tile, View adm, View stress_energy) {
  const View own = tile.own();
  tile.for_each_pack([&](int i, int j, int k) {
    const View cell = own.at(i, j, k), out = stress_energy.at(i, j, k);
    if (!any(cell.get(stored::rho) > 0.0)) {
      clear(out, FOLIA_STRESS_COMPONENTS);
      return;
    }
    const Primitives fluid = Primitives::read(cell);
    const Sym<Pack> gamma_dd = adm.at(i, j, k).get_symmetric(FOLIA_ADM_GAMMA);
    const auto [u_d, u_squared, W] = Motion(fluid.u_u, gamma_dd);
    const Pack rho_h = fluid.rho_h();
    out.set(FOLIA_STRESS_E, rho_h * W * W - fluid.press);
    FOLIA_FOR(l) out.set(FOLIA_STRESS_S_I + l, rho_h * W * u_d[l]);
    FOLIA_FOR_SYMMETRIC(l, m) {
      out.set(FOLIA_STRESS_S_IJ + symmetric_index(l, m),
              rho_h * u_d[l] * u_d[m] + fluid.press * gamma_dd(l, m));
    }
  });
}

}  // namespace folia::hydro
