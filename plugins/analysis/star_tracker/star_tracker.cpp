// Follows two stars by the barycentres of their conserved density, until they are one.
#include <cmath>
#include <numbers>

#include "barycentres.hpp"

namespace folia::tracker {
namespace {

// Of the initial peak density. Thinner matter weighs nothing in a star, but an atmosphere that
// fills the grid has a long lever.
constexpr double relative_floor = 1e-4;

constexpr std::array<const char*, 2> star_names{"star_1", "star_2"};
constexpr const char* separation_name = "/binary/separation";
constexpr const char* phase_name = "/binary/phase";
constexpr const char* memory_name = "star_tracker_memory";

std::string coordinate_series(int star, int axis) {
  return std::string("/") + star_names[star] + '/' + "xyz"[axis];
}

struct Track {
  Pair centres{};  // equal once the stars have merged
  double phase = 0;
  double floor = 0;
  double least_mass = 0;  // less is left only when a black hole has swallowed the rest
  bool swallowed = false;

  bool merged() const { return centres[0] == centres[1]; }
  Moment::Parts parts() {
    return {{star_names[0], centres[0]},
            {star_names[1], centres[1]},
            {"phase", phase},
            {"floor", floor},
            {"least_mass", least_mass},
            {"swallowed", swallowed}};
  }
};

// Two stars have a dip in density between them.
bool single_core(const Moment& moment, const Halves& halves) {
  if (!(halves.masses[0] > 0 && halves.masses[1] > 0)) return true;
  const std::array points{halves.centres[0], halves.centres[1], between(halves.centres)};
  const std::vector<double> D = moment.interpolate(points, std::array{"D"}).numbers;
  return D[2] >= std::min(D[0], D[1]);
}

class StarTracker {
 public:
  static constexpr const char* name = "star_tracker";
  static constexpr const char* kind = "analysis";
  static constexpr const char* help =
      "Barycentres, separation and orbital phase of two stars. Refinement can follow star_1 and "
      "star_2.";

  static Options options() { return {}; }

  explicit StarTracker(const Host& host) : host_(host) {
    host.need("D");
    for (int star = 0; star < 2; ++star) {
      host.provide(star_names[star]);
      FOLIA_FOR(axis) host.provide(coordinate_series(star, axis));
    }
    for (const char* provided : {separation_name, phase_name, memory_name}) host.provide(provided);
    host.declare_range(separation_name, 0,
                       2 * std::hypot(host.extent(0), host.extent(1), host.extent(2)));
  }

  void observe(const Moment& moment) {
    Track track;
    const bool known = moment.lookup_parts(memory_name, track.parts());
    // A row of the series alone leaves the track as it is, so that output does not move the grid.
    const bool tracking = moment.level() == 0 || (known && is_due_within_a_step(moment, track));
    if (!tracking && !(known && moment.row_due())) return;
    if (!known) track = find_stars(moment);
    const std::string news = track.swallowed ? "" : follow(moment, track);
    if (tracking) {
      if (!news.empty()) host_.info(news);
      moment.publish_parts(memory_name, track.parts());
      for (int star = 0; star < 2; ++star) moment.publish(star_names[star], track.centres[star]);
    }

    const auto report = [&](const std::string& series, double value) {
      if (moment.row_due())
        moment.record(series, value);
      else
        moment.publish(series, {&value, 1});
    };
    for (int star = 0; star < 2; ++star)
      FOLIA_FOR(axis) report(coordinate_series(star, axis), track.centres[star][axis]);
    report(separation_name, separation(track.centres));
    report(phase_name, track.phase);
  }

 private:
  // Once in eight steps of the stars' own level. At 0.3 c they move by a cell of it in that time.
  bool is_due_within_a_step(const Moment& moment, const Track& track) const {
    constexpr int halvings = 3;
    return host_.events_by_level() && !track.merged() && !track.swallowed &&
           moment.level() <= std::ranges::max(moment.levels_at(track.centres)) - halvings;
  }

  // Cuts through the common barycentre across the axis that parts the matter best, then lets the
  // cut settle midway between the halves.
  static Track find_stars(const Moment& moment) {
    Track track;
    track.floor = relative_floor * moment.reduce({{"D", FOLIA_MAXIMUM, 0}})[0];
    const Halves whole = measure_halves(moment, {}, track.floor);
    track.least_mass = whole.mass() / 2;
    track.centres = whole.centres;
    FOLIA_FOR(axis) {
      Pair seeds = whole.centres;
      seeds[0][axis] -= 1;
      seeds[1][axis] += 1;
      const Pair found = measure_halves(moment, seeds, track.floor).centres;
      if (separation(found) > separation(track.centres)) track.centres = found;
    }
    constexpr int most_passes = 10;
    for (int pass = 0; pass < most_passes; ++pass) {
      const Pair seeds = track.centres;
      track.centres = measure_halves(moment, seeds, track.floor).centres;
      if (track.centres == seeds) break;
    }
    return track;
  }

  // Returns what the log should say, if anything.
  static std::string follow(const Moment& moment, Track& track) {
    const Halves halves = measure_halves(moment, track.centres, track.floor);
    const std::string now = " at t = " + std::to_string(moment.time());
    if (!(halves.mass() > track.least_mass)) {
      track.swallowed = true;
      return "Half of the matter is gone" + now + ", so the stars' points stay where they are";
    }
    const bool merged = track.merged();
    if (merged || single_core(moment, halves)) {
      track.centres.fill(halves.common_centre());
      return merged ? "" : "The matter forms a single core" + now;
    }
    track.centres = halves.centres;
    const Point axis = difference(track.centres);
    track.phase += std::remainder(std::atan2(axis[1], axis[0]) - track.phase, 2 * std::numbers::pi);
    return "";
  }

  Host host_;
};

}  // namespace
}  // namespace folia::tracker

FOLIA_PLUGIN(folia::tracker::StarTracker)
