// How strong the magnetic field is, beside the fluid's pressure.
#include "folia/plugin.hpp"

namespace folia {
namespace {

class Magnetisation {
 public:
  static constexpr const char* name = "magnetisation";
  static constexpr const char* kind = "analysis";
  static constexpr const char* help =
      "The field inverse_beta, which is the magnetic over the fluid's pressure, with its maximum "
      "and its mean by rest mass.";

  static Options options() {
    return {number("min_density", "The series leave out matter that is no denser than this.")
                .unit("density")
                .at_least(0)
                .by_default(1e-8)};
  }

  explicit Magnetisation(const Host& host) : min_density_(host.number("min_density")) {
    for (const char* needed : {"magnetic_pressure", "press", "rho", "D"}) host.need(needed);
    host.declare({.name = "inverse_beta", .kind = FOLIA_DERIVED});
    for (const char* series : {mean_series, maximum_series}) host.provide(series);
  }

  void derive(const Tile& tile, const View& out) const {
    const View magnetic = tile.field("magnetic_pressure"), fluid = tile.field("press");
    tile.for_each_pack([&](int i, int j, int k) {
      const Pack press = fluid.at(i, j, k).get(0);
      out.at(i, j, k).set(0, select(press > 0.0, magnetic.at(i, j, k).get(0) / press, Pack{}));
    });
  }

  void observe(const Moment& moment) const {
    if (!moment.row_due()) return;
    const auto in_matter = [&](const char* component, int operation, const char* weight) {
      return WeightedReduction{.component = component,
                               .operation = operation,
                               .outside_surfaces = true,
                               .weight = weight,
                               .mask = "rho",
                               .above = min_density_};
    };
    const std::vector<double> values = moment.reduce_weighted(
        {in_matter("D", FOLIA_INTEGRAL, nullptr), in_matter("inverse_beta", FOLIA_INTEGRAL, "D"),
         in_matter("inverse_beta", FOLIA_MAXIMUM, nullptr)});
    if (!(values[0] > 0)) return;
    moment.record(mean_series, values[1] / values[0]);
    moment.record(maximum_series, values[2]);
  }

 private:
  static constexpr const char* mean_series = "/magnetisation/mean";
  static constexpr const char* maximum_series = "/magnetisation/maximum";

  double min_density_;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Magnetisation)
