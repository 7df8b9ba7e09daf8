// Fits to nuclear matter by Read, Lackey, Owen and Friedman (2009): three pieces on a common crust.
#pragma once

#include <array>

#include "folia/units.hpp"
#include "hybrid.hpp"

namespace folia::eos {

struct Preset {
  const char* name;
  double log10_press;  // in dyn/cm^2, at 10^14.7 g/cm^3
  std::array<double, 3> gammas;
};

inline constexpr std::array presets{
    Preset{"SLy", 34.384, {3.005, 2.988, 2.851}}, Preset{"APR4", 34.269, {2.830, 3.445, 3.348}},
    Preset{"H4", 34.669, {2.909, 2.246, 2.144}}, Preset{"MPA1", 34.495, {3.446, 3.572, 2.887}}};

inline Hybrid hybrid_of(const Preset& core, double thermal_gamma) {
  std::vector<double> gammas{1.58425, 1.28733, 0.62223, 1.35692};
  std::vector<double> dividers{2.44034e7 * units::gram_per_cm3, 3.78358e11 * units::gram_per_cm3,
                               2.62780e12 * units::gram_per_cm3};
  const double first_press = 6.80110e-9 * units::gram_per_cm3;  // at 1 g/cm^3

  // The crust ends where its last piece meets the core's first.
  const double core_rho = std::pow(10, 14.7) * units::gram_per_cm3;
  const Hybrid crust(units::gram_per_cm3, first_press, gammas, dividers, thermal_gamma);
  const double crust_press = core_rho * crust.cold(broadcast(core_rho)).press_per_rho[0];
  const double core_press = std::pow(10, core.log10_press) * units::dyn_per_cm2;
  const double junction =
      core_rho * std::pow(crust_press / core_press, 1 / (core.gammas[0] - gammas.back()));

  gammas.insert(gammas.end(), core.gammas.begin(), core.gammas.end());
  dividers.insert(dividers.end(), {junction, core_rho, 1e15 * units::gram_per_cm3});
  return {units::gram_per_cm3, first_press, gammas, dividers, thermal_gamma};
}

}  // namespace folia::eos
