// Two opposite points that circle the z axis, each within a published unit sphere.
#include "folia/plugin.hpp"

namespace {
using namespace folia;

class ToyOrbit {
 public:
  static constexpr const char *name = "toy_orbit", *kind = "analysis", *help = "Circling points.";
  static Options options() {
    return {number("radius", "Of the orbit.").by_default(3.0),
            number("speed", "Along the orbit.").by_default(1.0)};
  }

  explicit ToyOrbit(const Host& host)
      : radius_(host.number("radius")), speed_(host.number("speed")) {
    for (const char* provided : {"point_1", "point_2", "angle"}) host.provide(provided);
  }

  void observe(const Moment& moment) const {
    const double angle = speed_ / radius_ * moment.time();
    moment.publish("angle", std::array{angle});
    for (const auto& [point, radius] : {std::pair{"point_1", radius_}, {"point_2", -radius_}}) {
      const std::array radii{1.0, 1.0};
      const FoliaSurface sphere{
          {radius * std::cos(angle), radius * std::sin(angle), 0}, 2, 1, radii.data()};
      moment.publish(point, sphere.centre);
      moment.publish_surface(point, &sphere);
    }
  }

 private:
  double radius_, speed_;
};

}  // namespace

FOLIA_PLUGIN(ToyOrbit)
