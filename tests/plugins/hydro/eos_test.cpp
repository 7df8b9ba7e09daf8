#include <gtest/gtest.h>

#include "matter.hpp"
#include "plugins/initial_data/initial_fluid.hpp"

namespace folia::testing {
namespace {

// Along an isentrope, d eps = p / rho^2 d rho and dp = c_s^2 de. Cold matter is one isentrope.
void expect_first_law(const TestMatter& matter, double rho, double heat) {
  const auto state = [&](double density, double eps) {
    return eos_state(matter.service(), density, eps);
  };
  const EosState here = state(rho, state(rho, coldest).eps * (1 + heat));
  const double step = 1e-4 * rho, d_eps = here.press / (rho * rho) * step;
  const EosState below = state(rho - step, heat > 0 ? here.eps - d_eps : coldest);
  const EosState above = state(rho + step, heat > 0 ? here.eps + d_eps : coldest);
  EXPECT_NEAR((above.eps - below.eps) / (2 * d_eps), 1, 1e-5) << rho;
  EXPECT_NEAR((above.press - below.press) / (above.energy_density() - below.energy_density()) /
                  here.sound_speed_squared,
              1, 1e-5)
      << rho;
}

TEST(Eos, PresetsObeyTheFirstLaw) {
  for (int preset = 0; preset < std::ssize(eos::presets); ++preset) {
    const TestMatter matter = nuclear_matter(preset);
    for (int n = 0; n < 56; ++n)
      for (const double heat : {0.0, 0.3}) expect_first_law(matter, 1e-15 * std::pow(1.7, n), heat);
  }
}

TEST(Eos, PowersAreAccurateOverAllDensities) {
  double worst = 0;  // for each factor of two
  for (const double exponent : {1e-6, 0.35, 1.0, 1.987})
    for (int n = 0; n < 2000; ++n) {
      const Pack base = 1e-15 * std::pow(1.02, n) * (1.0 + 1e-3 * lane_numbers());
      const Pack found = fast_pow(base, broadcast(exponent));
      for (int lane = 0; lane < lanes; ++lane) {
        const double exact = std::pow(base[lane], exponent);
        worst =
            std::max(worst, std::abs(found[lane] / exact - 1) / (1 + std::abs(std::log2(exact))));
      }
    }
  EXPECT_LT(worst, 2.5e-16);
  EXPECT_EQ(fast_pow(Pack{}, broadcast(0.5))[0], 0);
}

TEST(Eos, PresetsPassThroughTheirPublishedPressure) {
  const double rho = std::pow(10, 14.7) * units::gram_per_cm3;
  const double press = eos_state(nuclear_matter(0).service(), rho, coldest).press;
  EXPECT_NEAR(std::log10(press / units::dyn_per_cm2), 34.384, 1e-9);
}

TEST(Eos, CloseSteepAndIsothermalPiecesJoin) {
  const std::vector<double> gammas{1.5, 1, 80, 0.01, 3, 2},
      dividers{1e-9, 1e-5, 1.001e-5, 1.002e-5, 1e-3};
  const TestMatter matter{{1, 0.1, gammas, dividers, 2}};
  double press = 0.1 * std::pow(dividers[0], 1.5);
  for (std::size_t n = 0; n < dividers.size(); ++n) {
    if (n > 0) press *= std::pow(dividers[n] / dividers[n - 1], gammas[n]);
    const EosState below = eos_state(matter.service(), dividers[n] * (1 - 1e-12), coldest);
    const EosState above = eos_state(matter.service(), dividers[n] * (1 + 1e-12), coldest);
    EXPECT_NEAR(below.press / press, 1, 2e-5);
    EXPECT_NEAR(above.press / below.press, 1, 1e-9);
    EXPECT_NEAR(above.eps / below.eps, 1, 1e-9);
    EXPECT_NEAR(above.sound_speed_squared / below.sound_speed_squared * gammas[n] / gammas[n + 1],
                1, 2e-6);
  }
  expect_first_law(matter, 1e-7, 0);
}

TEST(Eos, VacuumHasNoPressureAndNoSound) {
  const EosState vacuum = eos_state(nuclear_matter(0).service(), 0, 0);
  EXPECT_EQ(vacuum.eps, 0);
  EXPECT_EQ(vacuum.press, 0);
  EXPECT_EQ(vacuum.sound_speed_squared, 0);
}

}  // namespace
}  // namespace folia::testing
