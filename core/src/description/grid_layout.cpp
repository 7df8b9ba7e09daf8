#include "description/grid_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/errors.hpp"
#include "base/log.hpp"
#include "grid/grid_spec.hpp"

namespace folia::core {
namespace {

constexpr int deepest_zone = 18;
constexpr double cells_per_wavelength = 8;
// Half-widths. With fewer cells on level 0, the margins between the levels would not fit.
constexpr double least_cells_in_zone = 3, least_cells_on_level_0 = 12;
// Each level is at least this many times as wide as the next finer one.
constexpr double least_growth = 1.5;

// A level's depth is the number of times that its spacing is twice the finest one at the start.
struct Zone {
  std::vector<double> half_widths;  // from its finest level outwards
  int depth = 0;                    // of that level
  Json placement = Json::object();  // the region's keys other than its radii

  int outer_depth() const { return depth + static_cast<int>(half_widths.size()) - 1; }
  double at(int level_depth) const {
    return half_widths[std::min(level_depth, outer_depth()) - depth];
  }
};

// Short numbers are easy to read, and do not change with a plugin's round-off.
double with_digits(int digits, double number) {
  return std::strtod(fmt::format("{:.{}g}", number, digits).c_str(), nullptr);
}

class Needs {
 public:
  explicit Needs(const LayoutNeeds& needs) : needs_(needs) {}

  std::vector<double> numbers(const std::string& name) const {
    const auto found = needs_.values.find(name);
    if (found == needs_.values.end()) return {};
    if (!std::ranges::all_of(found->second, [](double x) { return std::isfinite(x); }))
      throw BadSetting("grid.auto", fmt::format("a plugin's layout/{} is not finite.", name));
    return found->second;
  }
  double number(const std::string& name) const {
    const std::vector<double> found = numbers(name);
    return found.empty() ? 0 : found.front();
  }
  // Only numbers can be published, so a word comes as the end of a name such as "follow:star_1".
  std::string word(const std::string& name) const {
    const auto found = needs_.values.lower_bound(name + ':');
    if (found == needs_.values.end() || !found->first.starts_with(name + ':')) return {};
    return found->first.substr(name.size() + 1);
  }

  std::vector<Zone> zones() const {
    std::vector<Zone> all;
    for (int n = 1; !numbers(fmt::format("zone_{}/half_widths", n)).empty(); ++n) {
      const std::string prefix = fmt::format("zone_{}/", n), start = word(prefix + "from");
      if (start.empty() || needs_.provided.contains(start))
        all.push_back(zone(prefix));
      else
        log::warning("grid.auto leaves out a stage, since no plugin of this run provides {}",
                     start);
    }
    if (all.empty())
      throw BadSetting("grid.auto",
                       "these initial data do not say what grid they need, as stars and black "
                       "holes do; give grid.extent and grid.spacing instead.");
    return all;
  }

  const char* symmetry() const {
    const std::vector<double> signs = numbers("symmetries");
    const auto is_listed = [&](const std::array<int, 3>& image) {
      for (std::size_t n = 0; n + 3 <= signs.size(); n += 3)
        if (std::equal(image.begin(), image.end(), &signs[n])) return true;
      return false;
    };
    for (const auto& [name, symmetry] : {std::pair{"octant", Symmetry::octant},
                                         {"bitant_pi", Symmetry::bitant_pi},
                                         {"bitant", Symmetry::bitant}})
      if (std::ranges::all_of(GridSpec{.symmetry = symmetry}.symmetry_group(), is_listed))
        return name;
    return "none";
  }

 private:
  Zone zone(const std::string& prefix) const {
    const double depth = number(prefix + "depth");
    Zone found{numbers(prefix + "half_widths")};
    if (std::abs(depth) > deepest_zone || !(found.half_widths.front() > 0))
      throw BadSetting("grid.auto", "the initial data need more levels than a grid may have.");
    found.depth = static_cast<int>(depth);
    if (std::vector<double> centre = numbers(prefix + "centre"); !centre.empty()) {
      for (double& x : centre) x = with_digits(6, x);
      if (centre != std::vector<double>(3)) found.placement["centre"] = centre;
    }
    if (const std::string point = word(prefix + "follow"); !point.empty())
      found.placement["follow"] = tracked(point);
    for (const char* part : {"from", "until"})
      if (const std::string series = word(prefix + part); !series.empty())
        found.placement[part] = {
            {"quantity", series},
            {"below", with_digits(3, number(fmt::format("{}{}:{}", prefix, part, series)))}};
    return found;
  }

  const std::string& tracked(const std::string& point) const {
    if (needs_.provided.contains(point)) return point;
    const std::string tracker = word("tracker");
    throw BadSetting(
        "grid.auto",
        fmt::format("a region must follow {}, which no plugin of this run tracks; add {} to "
                    "\"analysis\".",
                    point, tracker.empty() ? "a tracker" : R"({"plugin": ")" + tracker + "\"}"));
  }

  const LayoutNeeds& needs_;
};

void require_resolution(const std::vector<Zone>& zones, double finest) {
  double coarsest = finest;
  for (const Zone& zone : zones)
    if (!zone.placement.contains("from"))
      coarsest = std::min(coarsest,
                          std::ldexp(zone.half_widths.front(), -zone.depth) / least_cells_in_zone);
  if (coarsest < finest)
    throw BadSetting("grid.auto.finest",
                     fmt::format("this cannot resolve the initial data, which need a spacing well "
                                 "below {:.3g}. A plain number is in units of G = c = M_sun = 1; "
                                 "give a length as \"400 m\".",
                                 coarsest));
}

// Widens one level to hold the spheres. It is the first that is half as wide as they are, so that
// it is refined with the rest in a convergence study; or a finer one, if the waves need that.
void hold_waves(Zone& outer, double radius, double wavelength, double finest) {
  const double coarsest = wavelength / cells_per_wavelength;
  if (coarsest < finest)
    throw BadSetting(
        "grid.auto.finest",
        fmt::format("waves of length {:.3g} need a spacing below {:.3g}.", wavelength, coarsest));
  int depth = outer.depth;
  while (std::ldexp(outer.half_widths.front(), depth - outer.depth) < radius / 2) ++depth;
  while (std::ldexp(finest, depth) > coarsest) --depth;
  while (outer.outer_depth() < depth) outer.half_widths.push_back(2 * outer.half_widths.back());
  for (; outer.depth > depth; --outer.depth) outer.half_widths.insert(outer.half_widths.begin(), 0);
  // The margin keeps the spheres' stencils off the level's edge.
  double least = 1.07 * radius;
  for (std::size_t n = depth - outer.depth; n < outer.half_widths.size(); ++n) {
    outer.half_widths[n] = std::max(outer.half_widths[n], least);
    least = least_growth * outer.half_widths[n];
  }
}

// Adds levels for as long as they fit, and level 0 is no deeper than `deepest`. One that was
// widened is followed by lesser growth, until the half-widths are back at the doublings of `first`.
void reach_boundary(Zone& outer, const Zone& first, double extent, double deepest) {
  for (int depth = outer.outer_depth() + 1; depth + 1 <= deepest; ++depth) {
    const double next = std::max(least_growth * outer.half_widths.back(),
                                 std::ldexp(first.half_widths.back(), depth - first.outer_depth()));
    if (least_growth * next > extent) return;
    outer.half_widths.push_back(next);
  }
}

Json region_of(const Zone& zone, int depth_of_level_0) {
  Json region = {{"radii", Json::array()}};
  for (int depth = depth_of_level_0 - 1; depth >= zone.depth; --depth)
    region["radii"].push_back(with_digits(3, zone.at(depth)));
  region.update(zone.placement);
  return region;
}

}  // namespace

Json lay_out_grid(const LayoutNeeds& published, double finest, std::optional<double> extent) {
  const Needs needs(published);
  std::vector<Zone> zones = needs.zones();
  require_resolution(zones, finest);
  Zone& outer = zones.front();
  const Zone first = outer;
  const double wave_radius = needs.number("wave_radius"), wavelength = needs.number("wavelength");
  if (wave_radius > 0 && wavelength > 0) hold_waves(outer, wave_radius, wavelength, finest);
  const double least_extent =
      std::max(least_growth * outer.half_widths.back(),
               least_cells_on_level_0 * std::ldexp(finest, outer.outer_depth() + 1));
  if (extent && *extent < least_extent * (1 - 1e-9))
    throw BadSetting("grid.extent",
                     fmt::format("grid.auto needs {:.4g} at least, to hold the levels around the "
                                 "bodies and any spheres on which waves are measured.",
                                 least_extent));
  const double wanted =
      extent.value_or(std::max({needs.number("extent"), 4 * wave_radius, least_extent}));
  // An extent that is given cannot grow to make room for more levels.
  reach_boundary(
      outer, first, wanted,
      extent ? std::log2(*extent / finest / least_cells_on_level_0) + 1e-9 : 2 * deepest_zone);

  const int depth = outer.outer_depth() + 1;
  if (std::ranges::max(zones, {}, &Zone::outer_depth).outer_depth() >= depth)
    throw BadSetting("grid.auto", "the plugins' layout/zone_1 must be their outermost zone.");
  if (depth - std::ranges::min(zones, {}, &Zone::depth).depth > deepest_zone + 1)
    throw BadSetting("grid.auto", "the initial data need more levels than a grid may have.");
  const double spacing = std::ldexp(finest, depth);
  const double cells =
      std::max(std::ceil(with_digits(3, wanted) / spacing), least_cells_on_level_0);
  Json grid = {{"extent", with_digits(12, cells * spacing)},
               {"spacing", spacing},
               {"symmetry", needs.symmetry()},
               {"refinement", Json::array()}};
  for (const Zone& zone : zones) grid["refinement"].push_back(region_of(zone, depth));
  return grid;
}

}  // namespace folia::core
