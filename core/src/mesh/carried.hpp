// A carried component holds D Y, where D is its carrier. Y has a meaning only where D is positive.
#pragma once

#include <limits>
#include <vector>

#include "folia/view.hpp"
#include "plugins/physics.hpp"

namespace folia::core {

// The numbers of two stored components.
struct Carried {
  int scalar, carrier;
};

inline std::vector<Carried> carried_among(const std::vector<Component>& stored) {
  std::vector<Carried> found;
  for (int c = 0; c < std::ssize(stored); ++c)
    if (stored[c].carrier >= 0) found.push_back({c, stored[c].carrier});
  return found;
}

// The range of Y over some cells.
template <class T>
struct CarriedRange {
  T lowest = broadcast<T>(std::numeric_limits<double>::max()), highest = -lowest;

  FOLIA_INLINE void include(const View& cell, const Carried& pair) {
    const T D = cell.get<T>(pair.carrier), Y = cell.get<T>(pair.scalar) / D;
    lowest = select(D > 0.0, min(lowest, Y), lowest);
    highest = select(D > 0.0, max(highest, Y), highest);
  }
  // The cell, and the six that share a face with it.
  FOLIA_INLINE void include_around(const View& cell, const Carried& pair) {
    include(cell, pair);
    for (const int n : {-1, 1})
      for (const View& neighbour : {cell.at(n), cell.at(0, n), cell.at(0, 0, n)})
        include(neighbour, pair);
  }
  // What must be added to D Y to bring Y into the range.
  FOLIA_INLINE T correction(T D, T D_Y) const {
    const T bounded = min(max(D_Y, D * lowest), D * highest);
    return select(D > 0.0, select(lowest <= highest, bounded - D_Y, T{}), T{});
  }
};

}  // namespace folia::core
