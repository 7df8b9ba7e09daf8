// An analysis: a new field for output and reductions, and two series. It reads the ADM variables,
// so it works with any formulation.
#include <folia/plugin.hpp>

using namespace folia;

struct MeanCurvature {
  static constexpr const char* name = "@NAME@";
  static constexpr const char* kind = "analysis";
  static constexpr const char* help = "The trace of K_ij, its norm, and the largest norm so far.";
  static constexpr const char* norm_series = "/@NAME@/norm";
  static constexpr const char* peak_series = "/@NAME@/peak";

  static Options options() {
    return {boolean("outside_horizons", "Leave black holes out of the norm.").by_default(true)};
  }

  explicit MeanCurvature(const Host& host) : outside_horizons(host.boolean("outside_horizons")) {
    host.declare({.name = "mean_curvature", .kind = FOLIA_DERIVED});
    host.provide(norm_series);
    host.provide(peak_series);
  }

  // Runs on many threads, whenever the field is wanted.
  void derive(const Tile& tile, const View& out) const {
    const View adm = tile.adm(0);
    tile.for_each_pack([&](int i, int j, int k) {
      const View at = adm.at(i, j, k);
      const Sym<Pack> gamma_uu = inverse(at.get_symmetric(FOLIA_ADM_GAMMA));
      out.at(i, j, k).set(0, contract(gamma_uu, at.get_symmetric(FOLIA_ADM_K)));
    });
  }

  // Runs on every rank, after each step of any level.
  void observe(const Moment& moment) const {
    if (!moment.series_due()) return;
    const double norm = moment.reduce({{"mean_curvature", FOLIA_L2_NORM, outside_horizons}})[0];
    moment.record(norm_series, norm);
    // What is recorded or published survives a restart. A member of this class would not.
    const std::vector<double> peak = moment.lookup(peak_series);
    moment.record(peak_series, peak.empty() ? norm : max(norm, peak[0]));
  }

  bool outside_horizons;
};

FOLIA_PLUGIN(MeanCurvature)
