// Initial data for the scalar field: an expanding universe with one ripple along x. The slice is
// flat and Pi uniform, so the constraints give K_yy = K_zz and K_xx in closed form.
#include <folia/plugin.hpp>
#include <numbers>

using namespace folia;
using std::numbers::pi;

struct RippledUniverse {
  static constexpr const char* name = "@NAME@_data";
  static constexpr const char* kind = "initial_data";
  static constexpr const char* help = "A periodic universe that a rippled scalar field expands.";

  static Options options() {
    return {number("Pi", "The field's rate of change.").unit("rate").above(0).by_default(0.1),
            number("ripple", "The field's amplitude.").at_least(0).below(0.15).by_default(0.02),
            number("mass", "The field's mass.").unit("rate").at_least(0).by_default(0)};
  }

  explicit RippledUniverse(const Host& host)
      : Pi(host.number("Pi")),
        ripple(host.number("ripple")),
        mass(host.number("mass")),
        wave_number(pi / host.extent(0)) {
    host.declare({.name = "scalar", .kind = FOLIA_INITIAL});
    host.declare({.name = "scalar_Pi", .kind = FOLIA_INITIAL});
  }

  void initial_data(const FoliaInitialRow& row) const {
    for (int i = 0; i < row.cells; ++i) {
      const double phi = ripple * std::cos(wave_number * row.x[i]);
      const double slope = -ripple * wave_number * std::sin(wave_number * row.x[i]);
      const double E = 0.5 * (square(Pi) + square(slope) + square(mass * phi));
      const double K_yy = Pi * (4 * pi * phi - std::sqrt(4 * pi / 3));
      const double K_xx = 4 * pi * E / K_yy - K_yy / 2;
      View(row.adm).at(i).set(FOLIA_ADM_K, Sym<double>{{K_xx, 0, 0, K_yy, 0, K_yy}});
      View(row.own).at(i).set(0, phi);
      View(row.own).at(i).set(1, Pi);
    }
  }

  double Pi, ripple, mass, wave_number;
};

FOLIA_PLUGIN(RippledUniverse)
