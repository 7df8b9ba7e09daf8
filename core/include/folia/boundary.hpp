// What most conditions at the outer boundary need. FoliaBoundary in abi.h has the rules.
#pragma once

#include <vector>

#include "folia/host.hpp"
#include "folia/tile.hpp"

namespace folia {

// Far away, u = asymptote + f(r - speed t) / r^falloff.
struct EvolvedComponent {
  int number;  // in a boundary's `own` and `rates`
  bool conserved;
  double asymptote, speed, falloff;
};

// Those whose rates a boundary must set.
inline std::vector<EvolvedComponent> evolved_components(const Host& host) {
  std::vector<EvolvedComponent> all;
  for (const StoredField& field : host.stored_fields())
    for (int c = 0; field.evolved() && c < field.components(); ++c) {
      const bool off_diagonal = field.tensor == FOLIA_SYMMETRIC_FIELD && c != 0 && c != 3 && c != 5;
      all.push_back({field.first + c, field.kind == FOLIA_CONSERVED,
                     off_diagonal ? 0 : field.asymptote, field.speed, double(field.falloff)});
    }
  return all;
}

// Second-order differences on a tile in the layers: one-sided across the boundary, and centred
// along it.
class BoundaryStencil {
 public:
  BoundaryStencil(const Tile& tile, const FoliaInterior& interior) {
    FOLIA_FOR(axis) {
      const int first = tile.first(axis);
      const int sign = first < interior.lo[axis] ? -1 : first >= interior.hi[axis] ? 1 : 0;
      const std::ptrdiff_t stride = tile.own().stride(axis), inward = -sign * stride;
      outward_[axis] = sign;
      slopes_[axis] = sign == 0 ? Slope{stride, -stride, 0.5, -0.5}
                                : Slope{inward, 2 * inward, -2.0 * sign, 0.5 * sign};
    }
  }

  // -1 or 1 where the tile lies beyond the interior along this axis, and otherwise 0.
  int outward(int axis) const { return outward_[axis]; }

  // The spacing times the gradient of component c, at a position in the tile's `own`.
  FOLIA_INLINE Vec<Pack> differences(const View& at, int c) const {
    const double* u = at.row(c);
    const Pack centre = load(u);
    Vec<Pack> rise;
    FOLIA_FOR(axis) {
      const Slope& slope = slopes_[axis];
      rise[axis] = slope.near_weight * (load(u + slope.near) - centre) +
                   slope.far_weight * (load(u + slope.far) - centre);
    }
    return rise;
  }

 private:
  // Weights of the differences to two neighbours.
  struct Slope {
    std::ptrdiff_t near, far;
    double near_weight, far_weight;
  };

  Vec<int> outward_{};
  Vec<Slope> slopes_{};
};

}  // namespace folia
