// The limiter of Hu, Adams and Shu (2013). A cell's step is the mean of two, each through one face
// alone and twice as long. A flux is mixed with a safe one until that step leaves the cells on both
// of its sides with a positive mass, and with more energy than momentum.
#pragma once

#include "smooth_flux.hpp"

namespace folia::hydro {

// D and tau + D - |S| after such a step, in the cell below the face and in the one above it. They
// are concave in the flux, so a mixture of fluxes has at least the mixture of their margins.
using Margins = std::array<Pack, 4>;

// All views are at the cell above the face.
template <int axis>
class Positivity {
 public:
  FOLIA_INLINE Positivity(View cell, View adm, View moving, double courant)
      : cell_(cell), adm_(adm), moving_(moving), courant_(courant) {}

  FOLIA_INLINE Margins margins(const Conserved& flux) const {
    const auto [lower_mass, lower_energy] =
        after_step(cell_below(cell_, axis), cell_below(adm_, axis), cell_below(moving_, axis), flux,
                   -2 * courant_);
    const auto [upper_mass, upper_energy] = after_step(cell_, adm_, moving_, flux, 2 * courant_);
    return {lower_mass, lower_energy, upper_mass, upper_energy};
  }

 private:
  // The cell gains `gain` times the excess of `flux` over its own flux.
  FOLIA_INLINE static std::array<Pack, 2> after_step(View cell, View adm, View moving,
                                                     const Conserved& flux, double gain) {
    const Mask filled = cell.get(stored::rho) > 0.0;
    const Pack kept = select(filled, 1.0 - gain * moving.get(transport::velocity), Pack{});
    const Conserved q = Conserved::read(cell);
    const Pack D = kept * q.D + gain * flux.D;
    const Pack tau = kept * q.tau + gain * (flux.tau - moving.get(transport::work));
    Vec<Pack> S_d;
    FOLIA_FOR(i) S_d[i] = kept * q.S_d[i] + gain * flux.S_d[i];
    S_d[axis] -= gain * moving.get(transport::force);
    const Pack S = sqrt(dot(contract(adjugate(adm.get_symmetric(FOLIA_ADM_GAMMA)), S_d), S_d)) /
                   adm.get(FOLIA_ADM_SQRT_GAMMA);
    return {D, tau + D - S};
  }

  View cell_, adm_, moving_;
  double courant_;
};

FOLIA_INLINE Mask is_negative(const Margins& margins) {
  return min(min(margins[0], margins[1]), min(margins[2], margins[3])) < 0.0;
}

// The share of a flux that leaves a tenth of each margin of the safe flux, which makes up the rest.
FOLIA_INLINE Pack allowed_share(const Margins& margins, const Margins& safe) {
  Pack share = broadcast(1.0);
  for (std::size_t n = 0; n < margins.size(); ++n) {
    const Pack room = max(safe[n], 0.0);
    share = select(margins[n] < 0.0, min(share, 0.9 * room / (room - margins[n])), share);
  }
  return share;
}

}  // namespace folia::hydro
