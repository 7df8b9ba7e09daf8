#include "stage/carried_fluxes.hpp"

#include <algorithm>

namespace folia::core {
namespace {

FOLIA_INLINE Pack minmod(Pack a, Pack b) { return min(max(Pack{}, min(a, b)), max(a, b)); }

// Y at the faces below `cell`: the upwind parabola, under the limiter of Koren (1993).
FOLIA_INLINE Pack upwind_value(const View& cell, std::ptrdiff_t stride, const Carried& pair,
                               Pack flux, double courant) {
  // Cell 0 is the one that the flux leaves, and cell 1 the one that it enters.
  const auto along_flow = [&](int c, int n) {
    const double* above = cell.row(c);
    return select(flux > 0.0, load(above + (n - 1) * stride), load(above - n * stride));
  };
  const auto D = [&](int n) { return along_flow(pair.carrier, n); };
  const auto Y = [&](int n, Pack if_empty) {
    return select(D(n) > 0.0, along_flow(pair.scalar, n) / D(n), if_empty);
  };
  const Pack own = Y(0, Pack{});
  const Pack behind = own - Y(-1, own), ahead = Y(1, own) - own;
  // A cell that loses over half of itself through this face has less room for a slope.
  const Pack room = min(max(Pack{}, D(0) / (courant * abs(flux)) - 1.0), 1.0);
  const Pack face = own + minmod(minmod(room * behind, ahead), (behind + 2.0 * ahead) * (1.0 / 6));
  const Mask from_empty = (flux != 0.0) & ~(D(0) > 0.0);
  if (!any(from_empty)) return face;
  return select(from_empty, Y(1, Y(-1, Y(2, Pack{}))), face);
}

}  // namespace

void carry(const View& stored, const Box& box, const Carried& pair, double courant,
           const ComponentRates& carrier, const ComponentRates& scalar) {
  for (int axis = 0; axis < 3; ++axis) {
    const Box faces = box.with(axis, box.lo[axis], box.hi[axis] + 1);
    // The last Pack overlaps the one before, since a row with an extra face has no padding to read.
    const int last = std::max(faces.size(0) - lanes, 0);
    for (int k = 0; k < faces.size(2); ++k)
      for (int j = 0; j < faces.size(1); ++j)
        for (int place = 0; place < faces.size(0); place += lanes) {
          const int i = std::min(place, last);
          Pack flux = carrier.fluxes[axis].at(i, j, k).get(0);
          if (any(flux != 0.0))
            flux *= upwind_value(stored.at(i, j, k), stored.stride(axis), pair, flux, courant);
          scalar.fluxes[axis].at(i, j, k).set(0, select(flux == 0.0, Pack{}, flux));
        }
  }
  for (int k = 0; k < box.size(2); ++k)
    for (int j = 0; j < box.size(1); ++j)
      for (int i = 0; i < box.size(0); i += lanes) {
        const View cell = stored.at(i, j, k), source = scalar.source.at(i, j, k);
        const Pack D = cell.get(pair.carrier), gain = carrier.source.at(i, j, k).get(0);
        source.set(0, source.get(0) + select(D > 0.0, gain * cell.get(pair.scalar) / D, Pack{}));
      }
}

}  // namespace folia::core
