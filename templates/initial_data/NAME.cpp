// Initial data: a Schwarzschild black hole in isotropic coordinates. Data with a fluid also declare
// rho, eps and the vector vel as FOLIA_INITIAL fields, and write them to row.own.
#include <folia/plugin.hpp>

using namespace folia;

struct Schwarzschild {
  static constexpr const char* name = "@NAME@";
  static constexpr const char* kind = "initial_data";
  static constexpr const char* help = "A black hole at rest at the origin.";

  static Options options() {
    return {number("mass", "The hole's mass.").unit("mass").above(0).by_default(1)};
  }

  explicit Schwarzschild(const Host& host) : mass(host.number("mass")) {}

  // The row arrives as flat space, so only what differs is written.
  void initial_data(const FoliaInitialRow& row) const {
    for (int i = 0; i < row.cells; ++i) {
      const double psi = 1 + mass / (2 * std::hypot(row.x[i], row.y, row.z));
      const View adm = View(row.adm).at(i);
      adm.set(FOLIA_ADM_ALPHA, 1 / square(psi));
      FOLIA_FOR(a) adm.set(FOLIA_ADM_GAMMA + symmetric_index(a, a), square(square(psi)));
    }
  }

  double mass;
};

FOLIA_PLUGIN(Schwarzschild)
