// A point that runs along a straight line. It records how well the grid keeps up with it.
#include <csignal>

#include "folia/plugin.hpp"

namespace {
using namespace folia;

class ToyRunner {
 public:
  static constexpr const char *name = "toy_runner", *kind = "analysis", *help = "A running point.";
  static Options options() {
    return {
        vector3("velocity", "From the origin.").required(),
        number("clearance", "How far from the point the level is measured.").by_default(0),
        boolean("straggler", "Publishes the point again, with the series only.").by_default(false),
        number("signal_at", "When the process sends itself SIGTERM.").adjustable().by_default(-1)};
  }

  explicit ToyRunner(const Host& host)
      : velocity_(host.vector3("velocity")),
        clearance_(host.number("clearance")),
        signal_at_(host.number("signal_at")),
        straggler_(host.boolean("straggler")) {
    host.provide("runner");
    if (straggler_) host.provide("straggler");
  }

  void observe(const Moment& moment) const {
    if (moment.time() == signal_at_) std::raise(SIGTERM);
    Point point, before{};
    FOLIA_FOR(axis) point[axis] = velocity_[axis] * moment.time();
    moment.publish("runner", point);
    if (straggler_ && moment.series_due()) moment.publish("straggler", point);

    double distance = 0;
    const Moment::Parts memory{{"point", before}, {"distance", distance}};
    moment.lookup_parts("runner_memory", memory);
    distance += std::hypot(point[0] - before[0], point[1] - before[1], point[2] - before[2]);
    before = point;
    moment.publish_parts("runner_memory", memory);
    moment.record("/runner/distance", moment.lookup("runner_memory/distance").at(0));

    std::vector<Point> corners(8, point);
    for (int n = 0; n < 8; ++n)
      FOLIA_FOR(axis) corners[n][axis] += (n >> axis & 1) != 0 ? clearance_ : -clearance_;
    moment.record("/runner/level", std::ranges::min(moment.levels_at(corners)));
  }

 private:
  Point velocity_;
  double clearance_, signal_at_;
  bool straggler_;
};

}  // namespace

FOLIA_PLUGIN(ToyRunner)
