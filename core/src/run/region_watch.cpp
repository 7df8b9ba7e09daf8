#include "run/region_watch.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/log.hpp"
#include "grid/nesting.hpp"

namespace folia::core {

RegionWatch::RegionWatch(const RunDescription& description, const Physics& physics,
                         const PublishedValues& published)
    : description_(description),
      published_(published),
      domain_(description.grid, physics.ghost_width) {
  for (const std::string& name : physics.provided)
    if (!name.starts_with('/') && !physics.stored_fields.contains(name)) bodies_.push_back({name});
  const auto first = std::ranges::find(physics.stored, FOLIA_CONSERVED, &Component::kind);
  if (first != physics.stored.end() && description.grid.levels() > 1)
    matter_ = Matter{first->name, static_cast<int>(first - physics.stored.begin())};
}

void RegionWatch::look(const Simulation& simulation, bool finished) {
  for (Body& body : bodies_)
    if (!body.reported) check_body(body, simulation);
  if (matter_ && simulation.progress().steps.level() == 0) check_matter(*matter_, simulation);
  if (finished && simulation.time() > 0) report_points_never_published();
}

void RegionWatch::check_matter(Matter& matter, const Simulation& simulation) {
  // Shares of the peak. The gap between them lets a body oscillate without a warning.
  constexpr double thin = 0.25, dense = 0.5;
  std::vector<double> up_to = simulation.maxima_by_level(matter.component);
  std::partial_sum(up_to.begin(), up_to.end(), up_to.begin(),
                   [](double a, double b) { return std::max(a, b); });
  const int finest = static_cast<int>(up_to.size()) - 1;
  if (matter.finest_level > finest) matter.finest_level = 0;
  if (const int level = matter.finest_level; level > 0 && up_to[level - 1] > dense * matter.peak) {
    log::warning(
        "dense matter has left the boxes of level {} by t = {:g}: {} is {:.3g} on a coarser level, "
        "and its peak was {:.3g}. Let a region follow it, or give larger radii.",
        level, simulation.time(), matter.name, up_to[level - 1], matter.peak);
    return matter_.reset();
  }
  for (; matter.finest_level < finest && up_to[matter.finest_level] < thin * up_to.back();
       ++matter.finest_level)
    matter.peak = up_to.back();
}

void RegionWatch::check_body(Body& body, const Simulation& simulation) const {
  const auto found = published_.find(body.name);
  if (found == published_.end() || found->second.size() != 3) return;
  const Position point{found->second[0], found->second[1], found->second[2]};
  // A point that is seldom published, such as a horizon's centre, lags behind its body and boxes.
  if (std::exchange(body.last_seen, point) == point) return;
  const std::vector<Boxes>& levels = simulation.progress().levels;
  const int level = finest_level_at(domain_, levels, point);
  // A level that has gone was removed on purpose.
  const int expected = std::min(body.finest_level, static_cast<int>(levels.size()) - 1);
  body.finest_level = std::max(level, expected);
  if (level >= expected) return;
  body.reported = true;
  log::warning(
      "{0} has left the boxes of level {1} at t = {2:g}: at ({3:.4g}, {4:.4g}, {5:.4g}) the "
      "spacing "
      "is {6:g} instead of {7:g}. Give a region \"follow\": \"{0}\", or larger radii.",
      body.name, expected, simulation.time(), point[0], point[1], point[2], domain_.spacing(level),
      domain_.spacing(expected));
}

void RegionWatch::report_points_never_published() const {
  for (int number = 0; const RegionSpec& region : description_.grid.regions) {
    const std::string key = fmt::format("grid.refinement.{}.follow", number);
    const std::string state = fmt::format("folia/region_{}/", number++);
    const bool existed = !region.from || published_.contains(state + "from");
    if (existed && !region.follow.empty() && !published_.contains(region.follow) &&
        !published_.contains(state + "centre"))
      description_.warn(key, "this point was never published, so the region has not moved.");
  }
}

}  // namespace folia::core
