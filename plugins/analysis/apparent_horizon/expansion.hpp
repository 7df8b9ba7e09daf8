// The expansion of the outgoing light rays that leave a surface.
#pragma once

#include "sphere/patch.hpp"

namespace folia::horizons {

// Theta = q^ij (D_i s_j - K_ij), scaled by a length so that it is 2 on any round sphere in flat
// space, and changes by about -Laplacian(du) when the logarithm of the radius changes by du.
double scaled_expansion(const sphere::Direction& direction, const sphere::Jet& u,
                        const sphere::Geometry& geometry);

// Its derivatives with respect to the entries of the jet.
sphere::Jet linearised_expansion(const sphere::Direction& direction, const sphere::Jet& u,
                                 const sphere::Geometry& geometry);

}  // namespace folia::horizons
