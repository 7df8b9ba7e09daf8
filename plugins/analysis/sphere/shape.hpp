// A closed surface that each ray from its centre crosses once.
#pragma once

#include "sphere/geometry.hpp"
#include "sphere/harmonics.hpp"

namespace folia::sphere {

struct Shape {
  Vector centre;
  Spectrum log_radius;

  // The geometric mean.
  double mean_radius() const { return std::exp(log_radius[0]); }
  bool encloses(const Vector& point) const;
};

Shape round_shape(const Vector& centre, double radius);

// A shape on the grid of a transform, with the slice's geometry there.
struct SampledSurface {
  SampledSurface(const Shape& shape, const Harmonics& harmonics, const Slice& slice);

  std::vector<Jet> log_radius;
  std::vector<Vector> points;
  std::vector<Geometry> geometry;
};

}  // namespace folia::sphere
