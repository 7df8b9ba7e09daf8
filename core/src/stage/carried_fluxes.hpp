// Moves a carried scalar with the flux of its carrier.
#pragma once

#include "grid/box.hpp"
#include "mesh/carried.hpp"

namespace folia::core {

// What the matter plugins have given for one component on a box.
struct ComponentRates {
  View source;
  Vec<View> fluxes;

  template <class T>
  FOLIA_INLINE T net_outflow(int i, int j, int k) const {
    T sum{};
    FOLIA_FOR(axis) {
      const double* lower = fluxes[axis].at(i, j, k).data;
      sum += load<T>(lower + fluxes[axis].stride(axis)) - load<T>(lower);
    }
    return sum;
  }
};

// Sets the scalar's fluxes to Y times the carrier's, and adds Y times the carrier's source to its
// own. `stored` is at the box's first cell, and `courant` is the time step over the spacing.
void carry(const View& stored, const Box& box, const Carried& pair, double courant,
           const ComponentRates& carrier, const ComponentRates& scalar);

}  // namespace folia::core
