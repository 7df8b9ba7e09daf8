// Constraint damping that fades with distance. A formulation asks for one row of cells at a time.
#include <folia/plugin.hpp>

using namespace folia;

struct FadingDamping {
  static constexpr const char* name = "@NAME@";
  static constexpr const char* kind = "damping";
  static constexpr const char* help = "alpha kappa1 = kappa1 / (1 + r^2 / radius^2).";

  static Options options() {
    return {number("kappa1", "Damping at the origin.").unit("rate").at_least(0).by_default(0.1),
            number("radius", "Where it has halved.").unit("length").above(0).by_default(50)};
  }

  explicit FadingDamping(const Host& host)
      : kappa1(host.number("kappa1")), radius(host.number("radius")) {}

  void damping(const FoliaDampingRow& row) const {
    for (int i = 0; i < row.cells; i += lanes) {
      const Pack r_squared = square(load(row.x + i)) + (square(row.y) + square(row.z));
      store(row.alpha_kappa1 + i, kappa1 / (1.0 + r_squared / square(radius)));
      store(row.kappa2 + i, broadcast(0.0));
    }
  }

  double kappa1, radius;
};

FOLIA_PLUGIN(FadingDamping)
