// Constraint violations, measured in the same way for every formulation.
#include <numbers>

#include "../../common/order_option.hpp"
#include "adm_constraints.hpp"
#include "folia/plugin.hpp"
#include "folia/stencil.hpp"

namespace folia {
namespace {

class Constraints {
 public:
  static constexpr const char* name = "constraints";
  static constexpr const char* kind = "analysis";
  static constexpr const char* help =
      "The fields hamiltonian and momentum, and norms of them and of Theta outside any horizon.";
  static Options options() { return {order_option()}; }

  explicit Constraints(const Host& host)
      : order_(read_order(host)), has_Theta_(host.is_provided("Theta")) {
    host.declare({.name = "hamiltonian", .kind = FOLIA_DERIVED, .reach = order_ / 2});
    host.declare({.name = "momentum",
                  .kind = FOLIA_DERIVED,
                  .tensor = FOLIA_VECTOR_FIELD,
                  .reach = order_ / 2});
    host.provide(hamiltonian_series);
    host.provide(momentum_series);
    if (has_Theta_) host.provide(theta_series);
  }

  void derive(const Tile& tile, const View& out) const {
    (order_ == 4 ? derive_vacuum<4> : derive_vacuum<6>)(tile, out);
    const View stress_energy = tile.stress_energy();
    if (!stress_energy) return;
    tile.for_each_pack([&](int i, int j, int k) {
      const View matter = stress_energy.at(i, j, k), to = out.at(i, j, k);
      constexpr double pi = std::numbers::pi;
      to.set(0, to.get(0) - 16 * pi * matter.get(FOLIA_STRESS_E));
      FOLIA_FOR(a) to.set(1 + a, to.get(1 + a) - 8 * pi * matter.get(FOLIA_STRESS_S_I + a));
    });
  }

  void observe(const Moment& moment) const {
    if (!moment.row_due()) return;
    std::vector<FoliaReduction> wanted;
    for (const char* component : {"hamiltonian", "momentum_x", "momentum_y", "momentum_z"})
      wanted.push_back({component, FOLIA_L2_NORM, 1});
    if (has_Theta_) wanted.push_back({"Theta", FOLIA_L2_NORM, 1});
    const std::vector<double> norms = moment.reduce(wanted);
    moment.record(hamiltonian_series, norms[0]);
    moment.record(momentum_series, std::hypot(norms[1], norms[2], norms[3]));
    if (has_Theta_) moment.record(theta_series, norms[4]);
  }

 private:
  static constexpr const char* hamiltonian_series = "/constraints/hamiltonian_l2";
  static constexpr const char* momentum_series = "/constraints/momentum_l2";
  static constexpr const char* theta_series = "/constraints/theta_l2";

  template <int Order>
  static void derive_vacuum(const Tile& tile, const View& out) {
    const Stencil<Order> stencil(tile.spacing());
    const View adm = tile.adm(Stencil<Order>::reach);
    tile.for_each_pack([&](int i, int j, int k) {
      const View at = adm.at(i, j, k);
      Slice slice;
      slice.gamma_dd = at.get_symmetric(FOLIA_ADM_GAMMA);
      slice.K_dd = at.get_symmetric(FOLIA_ADM_K);
      for (int c = 0; c < 6; ++c) {
        slice.d_gamma.components[c] = stencil.gradient(at, FOLIA_ADM_GAMMA + c);
        slice.dd_gamma.components[c] = stencil.hessian(at, FOLIA_ADM_GAMMA + c);
        slice.d_K.components[c] = stencil.gradient(at, FOLIA_ADM_K + c);
      }
      const ConstraintValues values = vacuum_constraints(slice);
      out.at(i, j, k).set(0, values.hamiltonian);
      out.at(i, j, k).set(1, values.momentum_d);
    });
  }

  int order_;
  bool has_Theta_;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Constraints)
