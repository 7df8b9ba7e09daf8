// Finds apparent horizons, follows them, and tells the rest of the run where they are.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <sstream>

#include "../../common/sentence.hpp"
#include "apparent_horizon/centring.hpp"
#include "apparent_horizon/missing_horizon.hpp"
#include "apparent_horizon/search.hpp"
#include "folia/plugin.hpp"
#include "sphere/grid_slice.hpp"

namespace folia::horizons {
namespace {

using namespace sphere;

constexpr const char* diagnostics_header = R"(# column 1 = cctk_iteration
# column 2 = cctk_time
# column 3 = centroid_x
# column 4 = centroid_y
# column 5 = centroid_z
# column 6 = min radius
# column 7 = max radius
# column 8 = mean radius
# column 9 = area
# column 10 = m_irreducible
# column 11 = areal radius)";

// The radii at the angles of a FoliaSurface.
constexpr int surface_rings = 33, surface_meridians = 64;
std::vector<double> tabulate(const Shape& shape) {
  std::vector<double> phi(surface_meridians), radii;
  for (int p = 0; p < surface_meridians; ++p) phi[p] = 2 * std::numbers::pi * p / surface_meridians;
  for (int t = 0; t < surface_rings; ++t)
    for (const double u :
         evaluate(shape.log_radius, std::numbers::pi * t / (surface_rings - 1), phi))
      radii.push_back(std::exp(u));
  return radii;
}

// The least and the greatest distance of those points from the centroid.
std::pair<double, double> radial_range(const Horizon& horizon, const std::vector<double>& radii) {
  std::vector<double> distances;
  for (int t = 0; t < surface_rings; ++t)
    for (int p = 0; p < surface_meridians; ++p) {
      const double theta = std::numbers::pi * t / (surface_rings - 1);
      const double phi = 2 * std::numbers::pi * p / surface_meridians;
      const Vector radial{std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi),
                          std::cos(theta)};
      distances.push_back(
          distance(added(horizon.shape.centre, radii[distances.size()], radial), horizon.centroid));
    }
  const auto [least, most] = std::ranges::minmax(distances);
  return {least, most};
}

void report(const Moment& moment, int index, const Horizon& horizon) {
  const std::string name = horizon_name(index);
  const auto& [shape, area, centroid] = horizon;
  const double mass = horizon.irreducible_mass();
  moment.record('/' + name + "/area", area);
  moment.record('/' + name + "/irreducible_mass", mass);
  moment.publish(name, centroid);

  const std::vector<double> radii = tabulate(shape);
  const FoliaSurface surface{{shape.centre[0], shape.centre[1], shape.centre[2]},
                             surface_rings,
                             surface_meridians,
                             radii.data()};
  moment.publish_surface(name, &surface);

  const std::string file = "BH_diagnostics.ah" + std::to_string(index + 1) + ".gp";
  const auto [least, most] = radial_range(horizon, radii);
  moment.append_row(
      {file.c_str(), nullptr, diagnostics_header},
      {static_cast<double>(moment.iteration()), moment.time(), centroid[0], centroid[1],
       centroid[2], least, most, mean_radius_about(shape, centroid), area, mass, 2 * mass});
}

// Whether the surface is much smaller than the horizon was, and so has been found in its place.
bool is_inner_surface(const Moment& moment, int index, const Horizon& found) {
  constexpr double least_share_of_area = 0.9;
  const auto before = lookup_record(moment, index);
  return before && found.area < least_share_of_area * before->horizon.area;
}

// Words for the log if another horizon encloses this one, and otherwise none.
std::string enclosure(const Findings& findings, int own, const Horizon& horizon) {
  for (int index = 0; index < std::ssize(findings); ++index)
    if (index != own && findings[index] && lies_inside(horizon, *findings[index]))
      return ", inside " + horizon_name(index);
  return "";
}

// Where the followed point was when the horizon was last found.
std::string anchor_name(int index) { return horizon_name(index) + "_anchor"; }

class ApparentHorizon {
 public:
  static constexpr const char* name = "apparent_horizon";
  static constexpr const char* kind = "analysis";
  static constexpr const char* help =
      "Finds and tracks apparent horizons. Norms leave out their interiors, and refinement can "
      "follow the point horizon_N.";

  static Options options() {
    return {
        object("horizons", "The horizons to look for, numbered from 1.",
               {vector3("centre", "A point inside the horizon when it first appears.")
                    .unit("length")
                    .by_default_json("[0, 0, 0]"),
                text("follow",
                     "A published point, such as puncture_1, that takes the place of the centre."),
                number("radius", "A guess, tried besides the automatic ones.")
                    .unit("length")
                    .above(0)})
            .adjustable()
            .list()
            .by_default_json(R"([{"centre": [0, 0, 0]}])"),
        number("every", "Time between searches. If absent, whenever series are written.")
            .adjustable()
            .unit("time")
            .above(0)};
  }

  explicit ApparentHorizon(const Host& host) : host_(host) {
    if (host.is_provided(horizon_name(0)))
      throw OptionError("horizons", "list all horizons under one apparent_horizon");
    if (host.count("horizons") == 0) throw OptionError("horizons", "list at least one horizon");
    if (host.count("horizons") > 100) throw OptionError("horizons", "list at most 100 horizons");
    for (int index = 0; index < host.count("horizons"); ++index) {
      const std::string path = "horizons." + std::to_string(index);
      Target& target = first_targets_.emplace_back();
      target.centre = host.vector3(path + ".centre");
      const double room = room_around(host, target.centre);
      if (room <= 0) throw OptionError(path + ".centre", "this point is outside the grid");
      if (host.has(path + ".radius")) target.radius = host.number(path + ".radius");
      if (target.radius > room)
        throw OptionError(path + ".radius", "a sphere of this radius leaves the grid");

      target.follows_body = host.has(path + ".follow");
      const std::string& point =
          followed_.emplace_back(target.follows_body ? host.text(path + ".follow") : "");
      if (target.follows_body && !host.is_provided(point))
        throw OptionError(
            path + ".follow",
            "no plugin before apparent_horizon in `analysis` publishes \"" + point + '"');

      host.provide(horizon_name(index));
      for (const char* series : {"/area", "/irreducible_mass"})
        host.provide('/' + horizon_name(index) + series);
    }
    if (first_targets_.size() > 1 && std::ranges::all_of(first_targets_, &Target::follows_body))
      host.warn(
          "every horizon follows a body, so a common one is recorded only once a body's own is "
          "lost; add an entry with a centre for it");
    if (!host.has("every")) return;
    const double steps = host.number("every") / host.time_step();
    steps_between_ = std::max(1.0, std::round(steps));
    if (host.events_by_level()) finest_level_ = std::max(0.0, std::round(-std::log2(steps)));
    const double taken = *steps_between_ / std::exp2(std::min(finest_level_, host.levels() - 1.0));
    if (std::max(taken / steps, steps / taken) > 1.25)
      host.warn(sentence("every is rounded from ", host.number("every"), " to ",
                         taken * host.time_step()));
  }

  void observe(const Moment& moment) const {
    if (!is_due(moment)) return;
    std::vector<Target> targets;
    targets.reserve(first_targets_.size());
    for (int index = 0; index < std::ssize(first_targets_); ++index)
      targets.push_back(current_target(moment, index));
    const auto findings = search(grid_slice(host_, moment), targets);
    for (int index = 0; index < std::ssize(findings); ++index) {
      const std::optional<Horizon>& horizon = findings[index];
      // Within a step of level 0, the horizon may lie on a level that is at another time.
      if (moment.level() > 0 && (!horizon || is_inner_surface(moment, index, *horizon))) continue;
      if (horizon && targets[index].follows_body)
        moment.publish(anchor_name(index), targets[index].centre);
      if (horizon)
        note_found(moment, index, findings);
      else
        note_missing(moment, index, findings);
    }
    if (moment.level() == 0) watch_for_missing_horizon(host_, moment, targets, findings);
  }

 private:
  bool is_due(const Moment& moment) const {
    if (!steps_between_) return moment.row_due();
    return moment.level() <= finest_level_ && std::fmod(moment.iteration(), *steps_between_) == 0;
  }

  std::optional<Vector> followed_point(const Moment& moment, int index) const {
    if (!first_targets_[index].follows_body) return std::nullopt;
    const std::vector<double> x = moment.lookup(followed_[index]);
    if (x.empty()) return std::nullopt;
    if (x.size() != 3 || !(room_around(host_, {x[0], x[1], x[2]}) > 0))
      throw std::runtime_error(horizon_name(index) + " follows \"" + followed_[index] +
                               "\", which is not a point on the grid");
    return Vector{x[0], x[1], x[2]};
  }

  Target current_target(const Moment& moment, int index) const {
    Target target = first_targets_[index];
    const std::optional<Vector> point = followed_point(moment, index);
    if (const auto record = lookup_record(moment, index)) {
      const std::vector<double> anchor = moment.lookup(anchor_name(index));
      Vector moved = times(record->lost ? 0 : moment.time() - record->time, record->velocity);
      if (point && !anchor.empty()) moved = added(*point, -1, {anchor[0], anchor[1], anchor[2]});
      Shape shape = record->horizon.shape;
      shape.centre = added(shape.centre, 1, moved);
      target.centre = added(record->horizon.centroid, 1, moved);
      target.last = record->horizon;
      if (record->lost)
        target.radius = volume_radius(shape);
      else
        target.expected = shape;
    }
    if (point) target.centre = *point;
    target.spacing = host_.spacing(moment.levels_at({&target.centre, 1})[0]);
    target.room = room_around(host_, target.centre);
    return target;
  }

  void note_found(const Moment& moment, int index, const Findings& findings) const {
    const Horizon& horizon = findings[index].value();
    const auto before = lookup_record(moment, index);
    HorizonRecord record{horizon, moment.time(), {}, false};
    if (before && moment.time() > before->time)
      record.velocity = times(1 / (moment.time() - before->time),
                              added(horizon.centroid, -1, before->horizon.centroid));
    publish_record(moment, index, record);
    report(moment, index, horizon);
    watch_for_shrinking(moment, index, horizon.irreducible_mass());

    if (before && !before->lost) return;
    std::ostringstream text;
    text << horizon_name(index) << " found at t = " << moment.time() << ", with irreducible mass "
         << horizon.irreducible_mass() << enclosure(findings, index, horizon);
    host_.info(text.str());
  }

  // The area cannot fall while the constraints and the null energy condition hold.
  void watch_for_shrinking(const Moment& moment, int index, double mass) const {
    constexpr double tolerance = 0.01, has_warned = 0;
    const std::string key = horizon_name(index) + "_largest_mass";
    const std::vector<double> before = moment.lookup(key);
    double largest = before.empty() ? mass : before[0];
    if (largest == has_warned) return;
    largest = std::max(largest, mass);
    if (mass < (1 - tolerance) * largest) {
      host_.warn(sentence(
          "by t = ", moment.time(), " the irreducible mass of ", horizon_name(index),
          " has fallen from ", largest, " to ", mass,
          ", which the area theorem forbids. Constraint violations leak from a puncture that is "
          "coarse and weakly damped: refine it, or use inverse_lapse with kappa1 near 0.4 / M"));
      largest = has_warned;
    }
    moment.publish(key, std::array{largest});
  }

  // A black hole does not go away, so the surface and the point stay published.
  void note_missing(const Moment& moment, int index, const Findings& findings) const {
    auto record = lookup_record(moment, index);
    if (!record || record->lost) return;
    record->lost = true;
    publish_record(moment, index, *record);
    std::ostringstream text;
    text << horizon_name(index) << " not found at t = " << moment.time();
    // That is how the holes of every merger end.
    if (const std::string where = enclosure(findings, index, record->horizon); !where.empty())
      host_.info(text.str() + where);
    else
      host_.warn(text.str() + "; its last surface stands in until it is found again");
  }

  Host host_;
  std::vector<Target> first_targets_;
  std::vector<std::string> followed_;
  std::optional<double> steps_between_;  // of level 0
  double finest_level_ = 0;              // after whose steps it searches
};

}  // namespace
}  // namespace folia::horizons

FOLIA_PLUGIN(folia::horizons::ApparentHorizon)
