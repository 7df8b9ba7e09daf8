#include "grid/domain.hpp"

#include <cmath>

namespace folia::core {

// bitant_pi halves y and not x, to keep rows long.
Domain::Domain(const GridSpec& spec, int ghost_width)
    : spacing_(spec.spacing),
      halved_{spec.symmetry == Symmetry::octant,
              spec.symmetry == Symmetry::octant || spec.symmetry == Symmetry::bitant_pi,
              spec.symmetry != Symmetry::none},
      periodic_(spec.periodic),
      ghost_width_(ghost_width),
      symmetries_(spec.symmetry_group()) {
  for (int axis = 0; axis < 3; ++axis)
    half_cells_[axis] = static_cast<int>(std::lround(spec.extent[axis] / spec.spacing));
}

double Domain::spacing(int level) const { return std::ldexp(spacing_, -level); }

Box Domain::whole(int level) const {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    box.hi[axis] = half_cells_[axis] << level;
    box.lo[axis] = -box.hi[axis];
  }
  return box;
}

Box Domain::stored(int level) const {
  Box box = whole(level);
  for (int axis = 0; axis < 3; ++axis)
    if (halved_[axis]) box.lo[axis] = 0;
  return box;
}

Box Domain::owned(int level, const Box& interior) const {
  if (periodic_) return interior;
  const Box all = whole(level);
  Box box = interior;
  for (int axis = 0; axis < 3; ++axis) {
    if (box.lo[axis] == all.lo[axis]) box.lo[axis] -= ghost_width_;
    if (box.hi[axis] == all.hi[axis]) box.hi[axis] += ghost_width_;
  }
  return box;
}

std::vector<Image> Domain::images(int level) const {
  std::vector<Image> images;
  for (const Signs& signs : symmetries_) images.push_back({signs, {}});
  if (!periodic_) return images;
  const int reach = ghost_width_ + 2;
  for (int axis = 0; axis < 3; ++axis) {
    const int period = whole(level).size(axis);
    const std::size_t unshifted = images.size();
    for (int shift = period; shift < reach + period; shift += period)
      for (std::size_t n = 0; n < unshifted; ++n)
        for (const int direction : {-1, 1}) {
          Image image = images[n];
          image.shift[axis] = direction * shift;
          images.push_back(image);
        }
  }
  return images;
}

Boxes Domain::unfolded(int level, const Boxes& boxes) const {
  Boxes all;
  for (const Image& image : images(level))
    for (const Box& box : boxes) all.push_back(image.of(box));
  return all;
}

Boxes Domain::folded(int level, const Boxes& boxes) const {
  return unite(intersect(stored(level), unfolded(level, boxes)));
}

Signs Domain::fold(Position& point) const {
  if (periodic_)
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = std::remainder(point[axis], 2 * half_cells_[axis] * spacing_);
  for (const Signs& signs : symmetries_) {
    bool inside = true;
    for (int axis = 0; axis < 3; ++axis) inside &= !halved_[axis] || signs[axis] * point[axis] >= 0;
    if (!inside) continue;
    for (int axis = 0; axis < 3; ++axis) point[axis] *= signs[axis];
    return signs;
  }
  return {1, 1, 1};  // a coordinate is NaN
}

}  // namespace folia::core
