// Turns any initial data into an exact solution with the fields electric and magnetic.
#include <numbers>

#include "folia/initial_row.hpp"
#include "folia/plugin.hpp"

namespace {
using namespace folia;

class ToyElectrovacuum {
 public:
  static constexpr const char *name = "toy_electrovacuum", *kind = "perturbation",
                              *help = "A uniform field in a universe, or about a black hole.";
  static Options options() {
    return {number("field", "Its strength.").by_default(0.1),
            vector3("hole", "The place of a hole of unit mass.")};
  }

  explicit ToyElectrovacuum(const Host& host) : field_(host.number("field")) {
    if (host.count("hole") > 0) hole_ = host.vector3("hole");
    host.declare({.name = "electric", .kind = FOLIA_INITIAL, .tensor = FOLIA_VECTOR_FIELD});
    host.declare({.name = "magnetic", .kind = FOLIA_INITIAL, .tensor = FOLIA_AXIAL_VECTOR_FIELD});
  }

  void perturb(const InitialRow& row) const {
    for (int i = 0; i < row.cells(); i += lanes)
      if (hole_)
        write_wald(row.position(i), *hole_, row.adm().at(i), row.own().at(i));
      else
        write_universe(row.adm().at(i), row.own().at(i));
  }

 private:
  // Parallel fields of the energy density field^2 / 2, and the expansion that this needs.
  void write_universe(const View& adm, const View& own) const {
    const double hubble = std::sqrt(4 * std::numbers::pi / 3) * field_;
    const Vec<double> direction{1.0 / 3, 2.0 / 3, 2.0 / 3};
    FOLIA_FOR(a) {
      adm.set(FOLIA_ADM_K + symmetric_index(a, a), broadcast(-hubble));
      own.set(a, broadcast(0.6 * field_ * direction[a]));
      own.set(3 + a, broadcast(0.8 * field_ * direction[a]));
    }
  }

  // The stationary test field A = field (x dy - y dx) / 2 in Kerr-Schild coordinates.
  void write_wald(Vec<Pack> l, const Vec<double>& hole, const View& adm, const View& own) const {
    FOLIA_FOR(a) l[a] -= hole[a];
    const Pack r = sqrt(dot(l, l)), alpha = 1.0 / sqrt(1.0 + 2.0 / r);
    Vec<Pack> beta_u;
    FOLIA_FOR(a) {
      l[a] /= r;
      beta_u[a] = 2.0 * square(alpha) / r * l[a];
    }
    Sym<Pack> gamma_dd, K_dd;
    FOLIA_FOR_SYMMETRIC(a, b) {
      const double delta = a == b ? 1 : 0;
      gamma_dd(a, b) = delta + 2.0 / r * l[a] * l[b];
      K_dd(a, b) = 2.0 * alpha / square(r) * (delta - (2.0 + 1.0 / r) * l[a] * l[b]);
    }
    adm.set(FOLIA_ADM_ALPHA, alpha);
    adm.set(FOLIA_ADM_BETA, beta_u);
    adm.set(FOLIA_ADM_GAMMA, gamma_dd);
    adm.set(FOLIA_ADM_K, K_dd);
    // sqrt_gamma is 1 / alpha, and alpha E_i = -eps_ijk beta^j B^k.
    const Vec<Pack> E_d{-field_ * beta_u[1] / alpha, field_ * beta_u[0] / alpha, Pack{}};
    own.set(0, contract(inverse(gamma_dd), E_d));
    own.set(5, field_ * alpha);
  }

  double field_;
  std::optional<Vec<double>> hole_;
};

}  // namespace

FOLIA_PLUGIN(ToyElectrovacuum)
