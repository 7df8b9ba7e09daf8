// The part of space that is stored, and how it tiles the whole.
#pragma once

#include <vector>

#include "grid/box.hpp"
#include "grid/grid_spec.hpp"

namespace folia::core {

using Signs = std::array<int, 3>;

// Reflections and a periodic shift. Every boundary but the radiative one is a set of these.
struct Image {
  Signs signs{1, 1, 1};
  Index shift{};

  bool operator==(const Image&) const = default;

  Box of(const Box& box) const {
    Box image;
    for (int axis = 0; axis < 3; ++axis) {
      image.lo[axis] = shift[axis] + (signs[axis] > 0 ? box.lo[axis] : -box.hi[axis]);
      image.hi[axis] = image.lo[axis] + box.size(axis);
    }
    return image;
  }
  // The index that this maps to `index`.
  int source(int axis, int index) const {
    return signs[axis] > 0 ? index - shift[axis] : shift[axis] - 1 - index;
  }
};

// The sign that reflections give a component of this parity.
inline double sign_under(const Signs& reflections, const Signs& parity) {
  double sign = 1;
  for (int axis = 0; axis < 3; ++axis)
    if (reflections[axis] < 0) sign *= parity[axis];
  return sign;
}

class Domain {
 public:
  Domain(const GridSpec& spec, int ghost_width);

  int ghost_width() const { return ghost_width_; }
  bool periodic() const { return periodic_; }
  const std::vector<Signs>& symmetries() const { return symmetries_; }
  double spacing(int level) const;

  Box whole(int level) const;
  Box stored(int level) const;
  // With the layers beyond a radiative boundary that the box touches. Only level 0 reaches it.
  Box owned(int level, const Box& interior) const;

  // The identity first; enough to cover any stencil around the stored part.
  std::vector<Image> images(int level) const;
  // The boxes with all their images.
  Boxes unfolded(int level, const Boxes& boxes) const;
  // The stored cells that the boxes or their images cover. The boxes may overlap.
  Boxes folded(int level, const Boxes& boxes) const;
  // Moves a point into the stored part, and returns the reflections that took it there.
  Signs fold(Position& point) const;

 private:
  Index half_cells_{};
  double spacing_;
  std::array<bool, 3> halved_;
  bool periodic_;
  int ghost_width_;
  std::vector<Signs> symmetries_;
};

}  // namespace folia::core
