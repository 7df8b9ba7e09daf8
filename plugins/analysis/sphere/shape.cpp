#include "sphere/shape.hpp"

#include <cmath>

namespace folia::sphere {

bool Shape::encloses(const Vector& point) const {
  const Vector x = added(point, -1, centre);
  const double theta = std::atan2(std::hypot(x[0], x[1]), x[2]), phi = std::atan2(x[1], x[0]);
  return length(x) < std::exp(evaluate(log_radius, theta, {&phi, 1})[0]);
}

Shape round_shape(const Vector& centre, double radius) { return {centre, {std::log(radius)}}; }

SampledSurface::SampledSurface(const Shape& shape, const Harmonics& harmonics, const Slice& slice)
    : log_radius(harmonics.synthesise(shape.log_radius)) {
  for (std::size_t p = 0; p < log_radius.size(); ++p)
    points.push_back(
        added(shape.centre, std::exp(log_radius[p][0]), harmonics.directions()[p].radial));
  geometry = slice(points);
}

}  // namespace folia::sphere
