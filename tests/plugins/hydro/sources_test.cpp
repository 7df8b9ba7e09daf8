#include "plugins/hydro/valencia/sources.hpp"

#include <gtest/gtest.h>

#include "../formulations/loaded_plugin.hpp"
#include "fluid_line.hpp"

namespace folia::testing {
namespace {

namespace stored = hydro::stored;

// A gas with rho h = 3, p = 0.5 and W = 1.25, moving up y, after `change` has set the metric.
template <class Change>
hydro::Conserved sources(const Change& change, const hydro::Removal& removal = {0, 1}) {
  FluidLine line([](double) { return Gas{2, 0.5, 0.75}; });
  for (int j = -2; j <= 2; ++j)
    for (int i = -2; i <= 2; ++i) change(line.adm().at(i, j), j);
  RowTile row{1, 1.0, line.cell(), line.adm()};
  const FoliaTile tile = row.raw();
  std::array<Pack, stored::count> rates{};
  const View out(reinterpret_cast<double*>(rates.data()), lanes);
  hydro::write_sources(Tile(tile), removal, out);
  return hydro::Conserved::read(out);
}

constexpr double gas_E = 3 * 1.25 * 1.25 - 0.5, gas_S_y = 3 * 1.25 * 0.75;
constexpr double gas_S_yy = 3 * 0.75 * 0.75 + 0.5;

TEST(Sources, TheLapsePullsOnTheEnergyAndWorksOnTheMomentum) {
  const auto source = sources([](View adm, double y) { adm.set(FOLIA_ADM_ALPHA, 1 + 0.1 * y); });
  EXPECT_EQ(source.D[0], 0);
  EXPECT_NEAR(source.S_d[0][0], 0, 1e-15);
  EXPECT_NEAR(source.S_d[1][0], -0.1 * gas_E, 1e-14);
  EXPECT_NEAR(source.tau[0], -0.1 * gas_S_y, 1e-14);
}

TEST(Sources, ShiftMetricAndCurvatureActAsInEquations21And22) {
  const auto source = sources([](View adm, double y) {
    adm.set(FOLIA_ADM_BETA + 1, 0.02 * y);
    adm.set(FOLIA_ADM_GAMMA + symmetric_index(1, 1), 1 + 0.1 * y);
    adm.set(FOLIA_ADM_K + symmetric_index(1, 1), 0.3);
  });
  EXPECT_NEAR(source.S_d[1][0], 0.02 * gas_S_y + 0.05 * gas_S_yy, 1e-14);
  EXPECT_NEAR(source.tau[0], 0.3 * gas_S_yy, 1e-14);
}

TEST(Sources, RemovalIsNoFasterThanTheStep) {
  const auto collapsed = [](View adm, double) { adm.set(FOLIA_ADM_ALPHA, 0.01); };
  EXPECT_NEAR(sources(collapsed, {0.1, 5}).D[0], -2.5 / 5, 1e-15);
  EXPECT_NEAR(sources(collapsed, {0.1, 1e-3}).D[0], -2.5 / 0.25, 1e-14);
}

}  // namespace
}  // namespace folia::testing
