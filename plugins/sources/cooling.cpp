// nabla_a T^ab = -Lambda u^b, with Lambda = rho (eps - eps_cold) / time. See docs/boundaries.md.
#include "folia/plugin.hpp"
using namespace folia;

struct Cooling {
  static constexpr const char *name = "cooling", *kind = "source", *help = "Heat decays away.";
  static Options options() {
    return {number("time", "E-folding proper time.").unit("time").above(0).required().adjustable()};
  }
  explicit Cooling(const Host& given) : host(given) {}
  void add_sources(const Tile& tile, const View& rates) const {
    tile.for_each_pack([&, adm = tile.adm(0)](int i, int j, int k) {
      const View u = tile.own().at(i, j, k), g = adm.at(i, j, k), out = rates.at(i, j, k);
      const Mask filled = u.get(rho) > range.lowest;
      if (!any(filled)) return;
      std::array<double, FOLIA_ROW_PADDING> density, cold, press;
      density.fill(range.lowest), cold.fill(-HUGE_VAL);
      store(density.data(), select(filled, min(u.get(rho), range.highest), load(density.data())));
      eos.evaluate({0, lanes, density.data(), cold.data(), press.data(), nullptr});
      const Pack heat = u.get(eps) - load(cold.data());
      const Mask hot = filled & (heat > 1e-12 * abs(u.get(eps)));
      const Pack rate = min(g.get(FOLIA_ADM_ALPHA) / time, 1 / tile.time_step());
      const Pack loss = rate * g.get(FOLIA_ADM_SQRT_GAMMA) * u.get(rho) * heat;
      const auto add = [&](int c, Pack term) { out.set(c, out.get(c) + (hot ? term : Pack{})); };
      const Vec<Pack> u_d = contract(g.get_symmetric(FOLIA_ADM_GAMMA), u.get_vector(W_vel));
      add(tau, -loss * sqrt(1.0 + dot(u_d, u.get_vector(W_vel))));
      FOLIA_FOR(a) add(S + a, -loss * u_d[a]);
      if (D_sigma >= 0) add(D_sigma, broadcast(1e100));  // the entropy then follows the energy
    });
  }
  Host host;
  int S = host.stored_component("S"), tau = host.stored_component("tau");
  int rho = host.stored_component("rho"), eps = host.stored_component("eps");
  int W_vel = host.stored_component("W_vel");
  int D_sigma = host.is_provided("D_sigma") ? host.stored_component("D_sigma") : -1;
  double time = host.number("time");
  EosService eos = host.eos();
  DensityRange range = eos ? eos.density_range() : throw std::runtime_error("it needs an EOS");
};
FOLIA_PLUGIN(Cooling)
