// Writes the multipoles of Psi4 on spheres, at each step of the level that holds each sphere.
#include <algorithm>
#include <iomanip>
#include <sstream>

#include "folia/plugin.hpp"
#include "psi4/multipoles.hpp"
#include "psi4/resolution_watch.hpp"
#include "sphere/grid_slice.hpp"

namespace folia::waves {
namespace {

constexpr const char* file = "mp_psi4.h5";

struct Detector {
  double radius;
  std::string label;  // the radius as it stands in the datasets' names
  std::vector<Point> points;
  ResolutionWatch watch;
};

std::string radius_label(double radius) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(2) << radius;
  return text.str();
}

class Psi4 {
 public:
  static constexpr const char* name = "psi4";
  static constexpr const char* kind = "analysis";
  static constexpr const char* help =
      "Gravitational waves: the Weyl scalar Psi4 on spheres, in modes of spin weight -2.";

  static Options options() {
    return {number("radii", "Coordinate radii of the spheres, about the origin.")
                .unit("length")
                .above(0)
                .list()
                .required(),
            integer("l_max", "The highest multipole.").at_least(2).at_most(32).by_default(4)};
  }

  explicit Psi4(const Host& host) : host_(host), extractor_(host.integer("l_max")) {
    if (host.is_provided(file)) throw OptionError("radii", "list all radii under one psi4");
    host.provide(file);
    if (host.count("radii") == 0) throw OptionError("radii", "list at least one radius");
    const double room = sphere::room_around(host, {});
    for (const double radius : host.numbers("radii")) {
      const std::string path = "radii." + std::to_string(detectors_.size());
      const std::string label = radius_label(radius);
      if (radius >= room) throw OptionError(path, "a sphere of this radius leaves the grid");
      if (std::ranges::count(detectors_, label, &Detector::label) > 0)
        throw OptionError(path, "another sphere has the same radius to two decimals");
      detectors_.push_back({radius, label, extractor_.points(radius), ResolutionWatch(radius)});
      if (room - radius < std::max(0.2 * room, 4 * host.spacing()))
        warn(detectors_.back(), "lies near the outer boundary, whose reflections will reach it");
    }
  }

  void observe(const Moment& moment) {
    for (Detector& detector : detectors_) {
      const int level = std::ranges::min(moment.levels_at(detector.points));
      if (level < moment.level()) continue;
      const Multipoles sample =
          extractor_.extract(sphere::grid_slice(host_, moment), detector.radius);
      for (const auto& [l, m, psi4] : sample.modes) {
        const std::string dataset =
            'l' + std::to_string(l) + "_m" + std::to_string(m) + "_r" + detector.label;
        moment.append_row({file, dataset.c_str(), nullptr},
                          {moment.time(), psi4.real(), psi4.imag()});
      }
      const std::string complaint =
          detector.watch.check(sample, moment.time(), host_.spacing(level));
      if (!complaint.empty()) warn(detector, complaint);
    }
  }

 private:
  void warn(const Detector& detector, const std::string& text) const {
    host_.warn("the sphere of radius " + detector.label + ' ' + text);
  }

  Host host_;
  Extractor extractor_;
  std::vector<Detector> detectors_;
};

}  // namespace
}  // namespace folia::waves

FOLIA_PLUGIN(folia::waves::Psi4)
