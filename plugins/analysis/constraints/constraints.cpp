// Constraint violations, measured in the same way for every formulation.
#include <numbers>

#include "../../common/order_option.hpp"
#include "adm_constraints.hpp"
#include "folia/plugin.hpp"
#include "folia/stencil.hpp"
#include "further_norms.hpp"

namespace folia {
namespace {

class Constraints {
 public:
  static constexpr const char* name = "constraints";
  static constexpr const char* kind = "analysis";
  static constexpr const char* help =
      "The fields hamiltonian and momentum, and norms of them and of Theta outside any horizon.";
  static Options options() {
    Options all = FurtherNorms::options();
    all.insert(all.begin(), order_option());
    return all;
  }

  explicit Constraints(const Host& host)
      : order_(declare_fields(host)), has_Theta_(host.is_provided("Theta")), further_(host) {
    host.provide(hamiltonian_series);
    host.provide(momentum_series);
    if (has_Theta_) host.provide(theta_series);
  }

  void derive(const Tile& tile, const View& out) const {
    const bool with_terms = further_.needs_terms();
    with_order(order_, [&](auto order) { derive_vacuum<order>(tile, out, with_terms); });
    const View stress_energy = tile.stress_energy();
    if (!stress_energy && !further_.wanted()) return;
    tile.for_each_pack([&](int i, int j, int k) {
      const View to = out.at(i, j, k);
      Pack squared_terms = with_terms ? to.get(further) : Pack{};
      if (stress_energy) {
        const View matter = stress_energy.at(i, j, k);
        constexpr double pi = std::numbers::pi;
        to.set(0, to.get(0) - 16 * pi * matter.get(FOLIA_STRESS_E));
        FOLIA_FOR(a) to.set(1 + a, to.get(1 + a) - 8 * pi * matter.get(FOLIA_STRESS_S_I + a));
        if (with_terms) squared_terms += square(16 * pi * matter.get(FOLIA_STRESS_E));
      }
      if (further_.wanted())
        further_.derive(tile.position(i, j, k), to.get(0), to.get_vector(1), squared_terms,
                        to.from(further));
    });
  }

  void observe(const Moment& moment) {
    if (!moment.row_due()) return;
    std::vector<FoliaReduction> wanted;
    for (const char* component : {"hamiltonian", "momentum_x", "momentum_y", "momentum_z"})
      wanted.push_back({component, FOLIA_L2_NORM, 1});
    if (has_Theta_) wanted.push_back({"Theta", FOLIA_L2_NORM, 1});
    const std::size_t plain = wanted.size();
    further_.request(moment, wanted);
    const std::vector<double> norms = moment.reduce(wanted);
    moment.record(hamiltonian_series, norms[0]);
    moment.record(momentum_series, std::hypot(norms[1], norms[2], norms[3]));
    if (has_Theta_) moment.record(theta_series, norms[4]);
    further_.record(moment, norms.data() + plain);
  }

 private:
  static constexpr const char* hamiltonian_series = "/constraints/hamiltonian_l2";
  static constexpr const char* momentum_series = "/constraints/momentum_l2";
  static constexpr const char* theta_series = "/constraints/theta_l2";
  // The first of the further norms' components. It holds the squared terms until they are set.
  static constexpr int further = 4;

  // Returns the order.
  static int declare_fields(const Host& host) {
    const int order = read_order(host);
    host.declare({.name = "hamiltonian", .kind = FOLIA_DERIVED, .reach = order / 2});
    host.declare({.name = "momentum",
                  .kind = FOLIA_DERIVED,
                  .tensor = FOLIA_VECTOR_FIELD,
                  .reach = order / 2});
    return order;
  }

  template <int Order>
  static void derive_vacuum(const Tile& tile, const View& out, bool with_terms) {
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
      const ConstraintValues values = vacuum_constraints(slice, with_terms);
      out.at(i, j, k).set(0, values.hamiltonian);
      out.at(i, j, k).set(1, values.momentum_d);
      if (with_terms) out.at(i, j, k).set(further, values.squared_terms);
    });
  }

  int order_;
  bool has_Theta_;
  FurtherNorms further_;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Constraints)
