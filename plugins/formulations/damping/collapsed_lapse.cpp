#include "../damping_limits.hpp"
#include "folia/plugin.hpp"

namespace folia {
namespace {

class CollapsedLapse {
 public:
  static constexpr const char* name = "collapsed_lapse";
  static constexpr const char* kind = "damping";
  static constexpr const char* help =
      "kappa1 / alpha, weak in stars, whose orbit damping would slow, and strong about black "
      "holes.";

  static Options options() {
    return {
        number("kappa1", "Rate at which constraint violations are damped, away from holes.")
            .unit("rate")
            .at_least(0)
            .by_default(0.02),
        number("hole_kappa1", "That rate where the lapse has collapsed.")
            .unit("rate")
            .at_least(0)
            .by_default(0.125),
        number("kappa2", "Extra damping of Theta, relative to kappa1.").above(-1).by_default(-0.5),
        number("lapse",
               "The rate starts to rise below this lapse, and is hole_kappa1 below half of it. "
               "Keep it under the stars' central lapse.")
            .above(0)
            .at_most(1)
            .by_default(0.55)};
  }

  explicit CollapsedLapse(const Host& host)
      : kappa1_(host.number("kappa1")),
        hole_kappa1_(host.number("hole_kappa1")),
        kappa2_(host.number("kappa2")),
        lapse_(host.number("lapse")) {
    report_cap(host, "kappa1", kappa1_, [&](double step) { return largest_kappa1(kappa2_, step); });
  }

  void damping(const FoliaDampingRow& row) const {
    for (int i = 0; i < row.cells; i += lanes) {
      const Pack depth = min(max(2.0 - (2 / lapse_) * load(row.alpha + i), 0.0), 1.0);
      const Pack share = square(depth) * (3.0 - 2.0 * depth);
      store(row.alpha_kappa1 + i, kappa1_ + (hole_kappa1_ - kappa1_) * share);
      store(row.kappa2 + i, broadcast(kappa2_));
    }
  }

 private:
  double kappa1_, hole_kappa1_, kappa2_, lapse_;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::CollapsedLapse)
