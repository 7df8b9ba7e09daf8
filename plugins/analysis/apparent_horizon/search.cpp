#include "apparent_horizon/search.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "apparent_horizon/expansion.hpp"
#include "apparent_horizon/newton.hpp"

namespace folia::horizons {

using namespace sphere;

namespace {

using Findings = std::vector<std::optional<Horizon>>;

constexpr double scan_ratio = 1.25;
// The scaled expansion is 2 in flat space, and stays above this in any stable star.
constexpr double strong_field = 1;

// The mean scaled expansion of round spheres.
std::vector<double> scan(const Slice& slice, const Vector& centre,
                         const std::vector<double>& radii) {
  static const SphereGrid grid(6);
  std::vector<Vector> points;
  for (const double radius : radii)
    for (const Direction& direction : grid.directions)
      points.push_back(added(centre, radius, direction.radial));
  const std::vector<Geometry> geometry = slice(points);

  std::vector<double> means(radii.size());
  auto here = geometry.begin();
  for (std::size_t n = 0; n < radii.size(); ++n)
    for (const Direction& direction : grid.directions)
      means[n] += direction.solid_angle / (4 * std::numbers::pi) *
                  scaled_expansion(direction, {std::log(radii[n])}, *here++);
  return means;
}

// Radii just outside each place where round spheres become trapped or come close to it.
std::vector<double> promising_radii(const Slice& slice, const Target& target, double smallest) {
  std::vector<double> radii;
  while (smallest < target.room) {
    radii.push_back(smallest);
    smallest *= scan_ratio;
  }
  if (radii.empty()) return {};
  const std::vector<double> mean = scan(slice, target.centre, radii);

  std::vector<double> promising;
  for (std::size_t n = 0; n + 1 < radii.size(); ++n) {
    if (!(mean[n] < strong_field && mean[n] < mean[n + 1])) continue;
    if (mean[n] <= 0 ? mean[n + 1] > 0 : n > 0 && mean[n] <= mean[n - 1])
      promising.push_back(radii[std::min(n + 2, radii.size() - 1)]);
  }
  return promising;
}

bool coincide(const Horizon& a, const Horizon& b) {
  const double radius = a.shape.mean_radius();
  return abs(b.shape.mean_radius() - radius) + distance(a.centroid, b.centroid) < 0.05 * radius;
}

// Of the targets that a surface encloses, those without a horizon come first, and among equals the
// one that is clearly nearest to its middle.
bool belongs_to(std::size_t own, const Horizon& horizon, const std::vector<Target>& targets,
                const Findings& held) {
  if (!targets[own].found_before && !horizon.shape.encloses(targets[own].centre)) return false;
  const auto offset = [&](std::size_t n) { return distance(targets[n].centre, horizon.centroid); };
  for (std::size_t other = 0; other < targets.size(); ++other) {
    if (other == own) continue;
    if (held[other] && coincide(horizon, *held[other])) return false;
    if (!horizon.shape.encloses(targets[other].centre) || (held[other] && !held[own])) continue;
    if ((held[own] && !held[other]) || 2 * offset(own) > offset(other)) return false;
  }
  return true;
}

// A surface far from the expected size may be another target's, and is left to the scan.
std::optional<Horizon> track(const Slice& slice, const Target& target) {
  if (!target.expected) return std::nullopt;
  std::optional<Horizon> found = converge(slice, *target.expected, target.spacing);
  if (found && abs(found->shape.log_radius[0] - target.expected->log_radius[0]) > 0.4)
    return std::nullopt;
  return found;
}

}  // namespace

Findings search(const Slice& slice, const std::vector<Target>& targets) {
  Findings held;
  held.reserve(targets.size());
  for (const Target& target : targets) held.push_back(track(slice, target));

  // A new horizon appears at a distance from the old, so tracking alone would miss it.
  for (std::size_t n = 0; n < targets.size(); ++n) {
    const Target& target = targets[n];
    const double inner = held[n] ? held[n]->shape.mean_radius() : 0;
    std::vector<double> radii =
        promising_radii(slice, target, std::max(1.1 * inner, fewest_cells * target.spacing));
    if (target.radius && !held[n]) radii.push_back(*target.radius);
    std::ranges::sort(radii, std::greater{});

    for (const double radius : radii) {
      const auto found = converge(slice, round_shape(target.centre, radius), target.spacing);
      if (found && found->shape.mean_radius() > 1.02 * inner &&
          belongs_to(n, *found, targets, held)) {
        held[n] = found;
        break;
      }
    }
  }
  return held;
}

}  // namespace folia::horizons
