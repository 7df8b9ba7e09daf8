// Physical units in code units, G = c = M_sun = 1. So 10 * units::kilometre is a length for Folia,
// and time / units::millisecond is a number of milliseconds.
#pragma once

namespace folia::units {

// The IAU's nominal G M_sun, and CODATA 2018.
namespace si {
inline constexpr double GM_sun = 1.3271244e20;
inline constexpr double G = 6.67430e-11;
inline constexpr double c = 299792458;
inline constexpr double MeV = 1.602176634e-13;
}  // namespace si

inline constexpr double metre = si::c * si::c / si::GM_sun;
inline constexpr double second = si::c * metre;
inline constexpr double kilogram = si::G / si::GM_sun;
inline constexpr double kilogram_per_m3 = kilogram / (metre * metre * metre);
inline constexpr double pascal = kilogram_per_m3 / (si::c * si::c);

inline constexpr double kilometre = 1e3 * metre;
inline constexpr double millisecond = 1e-3 * second;
inline constexpr double gram_per_cm3 = 1e3 * kilogram_per_m3;
inline constexpr double dyn_per_cm2 = 0.1 * pascal;
inline constexpr double mev_per_fm3 = 1e45 * si::MeV * pascal;

}  // namespace folia::units
