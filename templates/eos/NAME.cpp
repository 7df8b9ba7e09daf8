// An equation of state: cold matter with p = K rho^2, which shocks heat like an ideal gas.
#include <folia/plugin.hpp>

using namespace folia;

struct WarmPolytrope {
  static constexpr const char* name = "@NAME@";
  static constexpr const char* kind = "eos";
  static constexpr const char* help = "p = K rho^2 + (gamma_thermal - 1) rho (eps - K rho).";

  static Options options() {
    return {number("K", "Polytropic constant, in code units.").above(0).by_default(100),
            number("gamma_thermal", "Index of the heat.").above(1).at_most(2).by_default(1.75)};
  }

  explicit WarmPolytrope(const Host& host)
      : K(host.number("K")), gamma_thermal(host.number("gamma_thermal")) {}

  DensityRange density_range() const { return {0, 1}; }

  void evaluate(const FoliaEosRow& row) const {
    for (int i = 0; i < row.cells; i += lanes) {
      const Pack rho = load(row.rho + i), cold_eps = K * rho;
      // Callers ask for cold matter with eps = -infinity.
      const Pack eps = max(load(row.eps + i), cold_eps);
      const Pack thermal = (gamma_thermal - 1) * (eps - cold_eps);
      const Pack press_per_rho = cold_eps + thermal;
      store(row.eps + i, eps);
      store(row.press + i, rho * press_per_rho);
      if (row.sound_speed_squared != nullptr)
        store(row.sound_speed_squared + i,
              (2.0 * cold_eps + gamma_thermal * thermal) / (1.0 + eps + press_per_rho));
    }
  }

  double K, gamma_thermal;
};

FOLIA_PLUGIN(WarmPolytrope)
