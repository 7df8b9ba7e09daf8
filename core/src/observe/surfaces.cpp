#include "observe/surfaces.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace folia::core {
namespace {

// Bilinear in the angles.
double radius_towards(const Surface& surface, const Position& offset) {
  const double theta = std::atan2(std::hypot(offset[0], offset[1]), offset[2]);
  const double t = theta / std::numbers::pi * (surface.n_theta - 1);
  const double p = (std::atan2(offset[1], offset[0]) / (2 * std::numbers::pi) + 1) * surface.n_phi;
  const int ring = std::min(static_cast<int>(t), surface.n_theta - 2), spoke = static_cast<int>(p);
  const auto on_ring = [&](int number) {
    const double* radii = surface.radii.data() + number * surface.n_phi;
    return std::lerp(radii[spoke % surface.n_phi], radii[(spoke + 1) % surface.n_phi], p - spoke);
  };
  return std::lerp(on_ring(ring), on_ring(ring + 1), t - ring);
}

}  // namespace

void publish_surface(Surfaces& surfaces, const std::string& name, const FoliaSurface* surface) {
  if (surface == nullptr) {
    surfaces.erase(name);
    return;
  }
  const auto& [centre, n_theta, n_phi, radii] = *surface;
  if (n_theta < 2 || n_phi < 1)
    throw std::runtime_error("the surface " + name + " needs both poles and one meridian at least");
  Surface copy{{centre[0], centre[1], centre[2]}, n_theta, n_phi, {radii, radii + n_theta * n_phi}};
  const auto is_finite = [](double number) { return std::isfinite(number); };
  if (!std::ranges::all_of(copy.centre, is_finite) || !std::ranges::all_of(copy.radii, is_finite))
    throw std::runtime_error("the surface " + name + " is not finite");
  surfaces[name] = std::move(copy);
}

Interiors::Interiors(const Surfaces& surfaces, const std::vector<Signs>& symmetries) {
  for (const auto& [name, surface] : surfaces) {
    const auto [least, greatest] = std::ranges::minmax(surface.radii);
    for (const Signs& signs : symmetries) shapes_.push_back({&surface, signs, least, greatest});
  }
}

bool Interiors::contain(const Position& point) const {
  return std::ranges::any_of(shapes_, [&](const Shape& shape) {
    Position offset;
    double squared = 0;
    for (int axis = 0; axis < 3; ++axis) {
      offset[axis] = shape.signs[axis] * point[axis] - shape.surface->centre[axis];
      squared += offset[axis] * offset[axis];
    }
    if (squared >= shape.greatest_radius * shape.greatest_radius) return false;
    const double distance = std::sqrt(squared);
    return distance < shape.least_radius || distance < radius_towards(*shape.surface, offset);
  });
}

}  // namespace folia::core
