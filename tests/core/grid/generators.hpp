// Random boxes and grids for property tests.
#pragma once

#include <rapidcheck.h>

#include "grid/array.hpp"
#include "grid/nesting.hpp"

namespace folia::core {

// Uniform whatever RapidCheck's size, so that early cases are not all trivial.
inline int any_int(int lo, int hi) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(lo, hi + 1));
}

inline Box any_box() {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    box.lo[axis] = any_int(-7, 3);
    box.hi[axis] = box.lo[axis] + any_int(0, 8);
  }
  return box;
}

inline Boxes any_boxes() {
  Boxes boxes(any_int(0, 5));
  for (Box& box : boxes) box = any_box();
  return boxes;
}

inline Domain any_domain() {
  GridSpec spec{.spacing = 1,
                .symmetry = static_cast<Symmetry>(any_int(0, 3)),
                .periodic = any_int(0, 1) == 1};
  for (double& extent : spec.extent) extent = any_int(spec.periodic ? 1 : 4, 9);
  return {spec, any_int(3, 4)};
}

inline std::vector<Region> any_regions() {
  std::vector<Region> regions(any_int(0, 3));
  for (Region& region : regions) {
    for (double& x : region.centre) x = 0.1 * any_int(-100, 100);
    double radius = 0.1 * any_int(5, 40);
    for (int level = any_int(1, 3); level > 0; --level, radius /= 2)
      region.radii.push_back({radius, radius, radius});
  }
  return regions;
}

template <class Body>
void for_each_cell(const Box& box, const Body& body) {
  for_each_row(box, [&](int j, int k) {
    for (int i = box.lo[0]; i < box.hi[0]; ++i) body(Index{i, j, k});
  });
}

inline int times_covered(const Boxes& boxes, const Index& cell) {
  return int(std::ranges::count_if(boxes, [&](const Box& box) { return box.contains(cell); }));
}

}  // namespace folia::core
