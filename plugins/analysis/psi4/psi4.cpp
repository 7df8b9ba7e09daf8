// Writes the multipoles of Psi4 on spheres, at each step of the level that holds each sphere.
#include <algorithm>
#include <iomanip>
#include <numbers>
#include <sstream>

#include "../../common/sentence.hpp"
#include "folia/plugin.hpp"
#include "psi4/multipoles.hpp"
#include "psi4/resolution_watch.hpp"
#include "sphere/grid_slice.hpp"

namespace folia::waves {
namespace {

constexpr const char* file = "mp_psi4.h5";
constexpr int most_spheres = 1000;

struct Detector {
  double radius;
  std::string label;  // the radius as it stands in the datasets' names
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
    return {number("radii", "Coordinate radii of up to 1000 spheres, about the origin.")
                .unit("length")
                .above(0)
                .list()
                .required(),
            integer("l_max", "The highest multipole.").at_least(2).at_most(32).by_default(4)};
  }

  explicit Psi4(const Host& host)
      : host_(host),
        extractor_(host.integer("l_max")),
        directions_(extractor_.points(1)),
        points_(directions_) {
    if (host.is_provided(file)) throw OptionError("radii", "list all radii under one psi4");
    host.provide(file);
    if (host.count("radii") == 0) throw OptionError("radii", "list at least one radius");
    if (host.count("radii") > most_spheres)
      throw OptionError("radii", sentence("a run may have at most ", most_spheres, " spheres"));
    host.declare_memory(static_cast<double>(points_.size()) * bytes_per_point);
    const double room = sphere::room_around(host, {});
    for (const double radius : host.numbers("radii")) {
      const std::string path = "radii." + std::to_string(detectors_.size());
      const std::string label = radius_label(radius);
      if (radius >= room) throw OptionError(path, "a sphere of this radius leaves the grid");
      if (std::ranges::count(detectors_, label, &Detector::label) > 0)
        throw OptionError(path, "another sphere has the same radius to two decimals");
      detectors_.push_back({radius, label, ResolutionWatch(radius)});
      if (room - radius < std::max(0.2 * room, 4 * host.spacing()))
        warn(detectors_.back(), "lies near the outer boundary, whose reflections will reach it");
      place_points(radius);
      warn_of_matter(detectors_.back());
      declare_tables();
    }
    host.publish_initial("layout/wave_radius", std::array{std::ranges::max(host.numbers("radii"))});
  }

  void observe(const Moment& moment) {
    for (Detector& detector : detectors_) {
      place_points(detector.radius);
      const int level = std::ranges::min(moment.levels_at(points_));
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
  // Of the geometry and its interpolation, while a sphere is sampled.
  static constexpr double bytes_per_point = 2500;
  // Of a mode's entry in the core's records, and in HDF5's cache while the file is written.
  static constexpr double bytes_per_table = 900;

  void place_points(double radius) {
    for (std::size_t n = 0; n < points_.size(); ++n)
      points_[n] = sphere::times(radius, directions_[n]);
  }

  // Psi4 is computed in its vacuum form, which leaves out curvature of the order of 8 pi rho.
  void warn_of_matter(const Detector& detector) const {
    constexpr double negligible = 1e-5;  // beside 1 / radius^2
    const double rho = std::ranges::max(host_.initial_values("rho", points_));
    if (8 * std::numbers::pi * rho * square(detector.radius) < negligible) return;
    warn(detector, sentence("passes through matter of density up to ", rho,
                            ", but Psi4 is computed as in vacuum; move it outside"));
  }

  // Each mode gains a row of three numbers at every step of the sphere's coarsest level.
  void declare_tables() const {
    double spacing = 0;
    for (const Point& point : points_) spacing = std::max(spacing, host_.initial_spacing(point));
    const double modes = square(host_.number("l_max") + 1) - 4;
    host_.declare_memory(modes * bytes_per_table,
                         modes * 3 * sizeof(double) * host_.spacing() / spacing);
  }

  void warn(const Detector& detector, const std::string& text) const {
    host_.warn("the sphere of radius " + detector.label + ' ' + text);
  }

  Host host_;
  Extractor extractor_;
  std::vector<Point> directions_, points_;  // the points are those of one sphere at a time
  std::vector<Detector> detectors_;
};

}  // namespace
}  // namespace folia::waves

FOLIA_PLUGIN(folia::waves::Psi4)
