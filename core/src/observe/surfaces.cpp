#include "observe/surfaces.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace folia::core {
namespace {

// On the board a surface is its centre, n_theta, n_phi and radii.
constexpr std::string_view surface_prefix = "folia/surface/";
constexpr int numbers_before_radii = 5;

// Bilinear in the angles.
double radius_towards(const FoliaSurface& surface, const Position& offset) {
  const double theta = std::atan2(std::hypot(offset[0], offset[1]), offset[2]);
  const double t = theta / std::numbers::pi * (surface.n_theta - 1);
  const double p = (std::atan2(offset[1], offset[0]) / (2 * std::numbers::pi) + 1) * surface.n_phi;
  const int ring = std::min(static_cast<int>(t), surface.n_theta - 2), spoke = static_cast<int>(p);
  const auto on_ring = [&](int number) {
    const double* radii = surface.radii + number * surface.n_phi;
    return std::lerp(radii[spoke % surface.n_phi], radii[(spoke + 1) % surface.n_phi], p - spoke);
  };
  return std::lerp(on_ring(ring), on_ring(ring + 1), t - ring);
}

}  // namespace

void publish_surface(Board& board, const std::string& name, const FoliaSurface* surface) {
  const std::string key = std::string(surface_prefix) + name;
  if (surface == nullptr) {
    board.erase(key);
    return;
  }
  if (surface->n_theta < 2 || surface->n_phi < 1)
    throw std::runtime_error("the surface " + name + " needs both poles and one meridian at least");
  std::vector<double> numbers(surface->centre, surface->centre + 3);
  numbers.insert(numbers.end(), {double(surface->n_theta), double(surface->n_phi)});
  numbers.insert(numbers.end(), surface->radii, surface->radii + surface->n_theta * surface->n_phi);
  if (!std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); }))
    throw std::runtime_error("the surface " + name + " is not finite");
  board[key] = std::move(numbers);
}

Interiors::Interiors(const Board& board, const std::vector<Signs>& symmetries) {
  for (const auto& [name, n] : board) {
    if (!name.starts_with(surface_prefix)) continue;
    const FoliaSurface surface{{n[0], n[1], n[2]}, int(n[3]), int(n[4]), &n[numbers_before_radii]};
    const auto [least, greatest] = std::minmax_element(n.begin() + numbers_before_radii, n.end());
    for (const Signs& signs : symmetries) shapes_.push_back({surface, signs, *least, *greatest});
  }
}

bool Interiors::contain(const Position& point) const {
  return std::ranges::any_of(shapes_, [&](const Shape& shape) {
    Position offset;
    double squared = 0;
    for (int axis = 0; axis < 3; ++axis) {
      offset[axis] = shape.signs[axis] * point[axis] - shape.surface.centre[axis];
      squared += offset[axis] * offset[axis];
    }
    if (squared >= shape.greatest_radius * shape.greatest_radius) return false;
    const double distance = std::sqrt(squared);
    return distance < shape.least_radius || distance < radius_towards(shape.surface, offset);
  });
}

}  // namespace folia::core
