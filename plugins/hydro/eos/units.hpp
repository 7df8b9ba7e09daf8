#pragma once

namespace folia::eos {

// In G = c = M_sun = 1.
inline constexpr double gram_per_cm3 = 1 / 6.17583e17;
inline constexpr double dyn_per_cm2 = gram_per_cm3 / (2.99792458e10 * 2.99792458e10);
inline constexpr double mev_per_fm3 = 1.602176634e33 * dyn_per_cm2;

}  // namespace folia::eos
