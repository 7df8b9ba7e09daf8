// What stars and black holes need of the grid, for grid.auto. docs/automatic-grid.md lists the
// names that are published, and gives the reasons for the sizes.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "../common/sentence.hpp"
#include "folia/host.hpp"
#include "folia/moment.hpp"

namespace folia::layout {

struct Star {
  Point centre;
  double mass, radius, central_lapse;  // the radius is a coordinate's
};

struct Hole {
  Point centre;
  double mass;
};

// Whether the data are their own image under these signs of the axes.
using IsSymmetric = std::function<bool(const Vec<int>&)>;

namespace detail {

// Half-widths of the finest boxes, in a star's radius and in a hole's mass.
inline constexpr double star_box = 1.35, hole_box = 1.2;
// Distances of the outer boundary, in the total mass.
inline constexpr double star_extent = 150, hole_extent = 380;

struct Zone {
  std::vector<double> half_widths;  // from its finest level outwards
  int depth = 0;                    // of that level: how many halvings coarser than `finest`
  Point centre{};
  std::string follow{};
  // A series, and the bound that it must fall below.
  std::pair<std::string, double> from{}, until{};

  int outer_depth() const { return depth + static_cast<int>(half_widths.size()) - 1; }
  double distance() const { return std::hypot(centre[0], centre[1], centre[2]); }
  void extend_to(int outer) {
    while (outer_depth() < outer) half_widths.push_back(2 * half_widths.back());
  }
};

inline Zone zone_about(const Point& centre, double half_width, std::string point) {
  return {
      .half_widths = {half_width, 1.5 * half_width}, .centre = centre, .follow = std::move(point)};
}

// Extends the bodies' zones until those nearly meet, and returns a fixed zone around them all.
inline Zone enclose(std::vector<Zone>& zones) {
  const double farthest = std::ranges::max(zones, {}, &Zone::distance).distance();
  int outer = std::ranges::max(zones, {}, &Zone::outer_depth).outer_depth();
  const auto reaches_in = [&](const Zone& zone) {
    return zone.half_widths.back() >= 0.6 * farthest;
  };
  for (;; ++outer) {
    for (Zone& zone : zones) zone.extend_to(outer);
    if (std::ranges::any_of(zones, reaches_in)) break;
  }
  double reach = 0;
  for (const Zone& zone : zones) reach = std::max(reach, zone.distance() + zone.half_widths.back());
  return {{1.1 * reach}, outer + 1};
}

// One level finer than `around`, for the hole that stars may collapse to.
inline Zone collapse_within(Zone around, double mass, double central_lapse) {
  around.half_widths.insert(around.half_widths.begin(),
                            std::min(2 * mass, around.half_widths.front() / 2));
  around.depth = -1;
  around.from = {"/spacetime/lapse_min", std::min(0.35, 0.6 * central_lapse)};
  return around;
}

inline void publish(const Host& host, const std::vector<Zone>& zones, double mass, double extent,
                    const IsSymmetric& is_symmetric) {
  const auto publish_number = [&](const std::string& name, double number) {
    host.publish_initial("layout/" + name, {&number, 1});
  };
  for (int number = 1; const Zone& zone : zones) {
    const std::string name = sentence("zone_", number++, '/');
    host.publish_initial("layout/" + name + "half_widths", zone.half_widths);
    host.publish_initial("layout/" + name + "centre", zone.centre);
    publish_number(name + "depth", zone.depth);
    if (!zone.follow.empty()) publish_number(name + "follow:" + zone.follow, 1);
    for (const auto& [part, condition] : {std::pair{"from:", zone.from}, {"until:", zone.until}})
      if (!condition.first.empty()) publish_number(name + part + condition.first, condition.second);
  }
  publish_number("extent", std::max(extent * mass, 8 * zones.front().half_widths.back()));
  // That of the ringdown of a merger's remnant, for l = m = 2.
  publish_number("wavelength", 10 * mass);
  std::vector<double> symmetries;
  for (int bits = 0; bits < 8; ++bits) {
    Vec<int> signs;
    FOLIA_FOR(a) signs[a] = 1 - 2 * (bits >> a & 1);
    if (is_symmetric(signs)) symmetries.insert(symmetries.end(), signs.begin(), signs.end());
  }
  host.publish_initial("layout/symmetries", symmetries);
}

inline void recommend_tracker(const Host& host, const std::string& plugin) {
  host.publish_initial("layout/tracker:" + plugin, std::array{1.0});
}

}  // namespace detail

// The star stays at the origin.
inline void publish_star(const Host& host, const Star& star, const IsSymmetric& is_symmetric) {
  using namespace detail;
  const Zone zone{{star_box * star.radius}};
  publish(host, {zone, collapse_within(zone, star.mass, star.central_lapse)}, star.mass,
          star_extent, is_symmetric);
}

// The stars orbit the origin, and merge there.
inline void publish_binary(const Host& host, const std::array<Star, 2>& stars,
                           const IsSymmetric& is_symmetric) {
  using namespace detail;
  const double mass = stars[0].mass + stars[1].mass;
  const double separation = 0.75 * (stars[0].radius + stars[1].radius);
  const std::pair<std::string, double> merging{"/binary/separation", separation};
  std::vector<Zone> zones;
  double reach = 0;
  for (int number = 1; const Star& star : stars) {
    zones.push_back(zone_about(star.centre, star_box * star.radius, sentence("star_", number++)));
    zones.back().until = merging;
    reach = std::max(reach, separation * (1 - star.mass / mass) + 0.85 * star.radius);
  }
  Zone outer = enclose(zones), merger{.half_widths = {reach}, .from = merging};
  merger.extend_to(outer.depth - 1);
  outer.half_widths[0] = std::max(outer.half_widths[0], 2 * merger.half_widths.back());
  const double lapse = std::min(stars[0].central_lapse, stars[1].central_lapse);
  zones.insert(zones.begin(), outer);
  zones.insert(zones.end(), {merger, collapse_within(merger, mass, lapse)});
  publish(host, zones, mass, star_extent, is_symmetric);
  recommend_tracker(host, "star_tracker");
}

// A hole that is twice as heavy as the lightest needs one level less.
inline void publish_holes(const Host& host, const std::vector<Hole>& holes, bool they_move,
                          const IsSymmetric& is_symmetric) {
  using namespace detail;
  const double lightest = std::ranges::min(holes, {}, &Hole::mass).mass;
  std::vector<Zone> zones;
  double mass = 0;
  for (const Hole& hole : holes) {
    const std::string point = they_move ? sentence("puncture_", zones.size() + 1) : "";
    zones.push_back(zone_about(hole.centre, hole_box * hole.mass, point));
    zones.back().depth = static_cast<int>(std::log2(hole.mass / lightest) + 0.1);
    mass += hole.mass;
  }
  Zone outer = enclose(zones);
  outer.half_widths[0] = std::max(outer.half_widths[0], 3 * hole_box * mass);
  zones.insert(zones.begin(), outer);
  publish(host, zones, mass, hole_extent, is_symmetric);
  if (they_move) recommend_tracker(host, "puncture_tracker");
}

}  // namespace folia::layout
