#include "plugins/hydro/valencia/isentropes.hpp"

#include <gtest/gtest.h>

#include "matter.hpp"

namespace folia::testing {
namespace {

// Taub and Mathews' gas, whose gamma falls from 5/3 to 4/3 as it heats. Along its isentropes,
// eps (2 + eps) / rho^(2/3) is constant.
struct RelativisticGas {
  DensityRange density_range() const { return eos::any_density; }
  void evaluate(const FoliaEosRow& row) const {
    eos::evaluate_row(row, [](Pack, Pack given) {
      const Pack eps = max(given, 0.0);
      return eos::State{eps, eps * (2.0 + eps) / (3.0 * (1.0 + eps)), Pack{}};
    });
  }
};

double heat_after_compression(const hydro::Isentropes& isentropes, double rho, double heat,
                              double factor) {
  const Pack sigma = isentropes.sigma(broadcast(rho), broadcast(heat));
  return isentropes.heat(broadcast(factor * rho), sigma)[0];
}

TEST(Isentropes, TheHeatOfAnIdealGasNeedsNoTable) {
  for (const auto& [matter, gamma] :
       {std::pair{ideal_gas(2), 2.0}, {ideal_gas(4.0 / 3), 4.0 / 3}, {nuclear_matter(1), 1.8}}) {
    const hydro::Isentropes isentropes(hydro::EquationOfState(matter.service()), 1e-13);
    EXPECT_FALSE(isentropes.tabulated());
    EXPECT_NEAR(heat_after_compression(isentropes, 1e-6, 0.01, 1000),
                0.01 * std::pow(1000, gamma - 1), 1e-10);
    EXPECT_EQ(heat_after_compression(isentropes, 1e-6, 0, 1000), 0);
  }
}

TEST(Isentropes, AnyOtherEosFollowsItsFirstLaw) {
  const RelativisticGas gas;
  const EosService service(
      static_cast<const FoliaEos*>(detail::Thunks<RelativisticGas>::find_interface(FOLIA_EOS_1)),
      &gas);
  const hydro::Isentropes isentropes(hydro::EquationOfState(service), 1e-13);
  EXPECT_TRUE(isentropes.tabulated());
  for (const double rho : {1e-12, 1e-6, 1.0})
    for (const double eps : {1e-9, 1e-3, 0.3, 50.0}) {
      EXPECT_NEAR(heat_after_compression(isentropes, rho, eps, 1) / eps, 1, 1e-12);
      const double after = heat_after_compression(isentropes, rho, eps, 1000);
      EXPECT_NEAR(after * (2 + after) / (100 * eps * (2 + eps)), 1, 4e-4) << rho << ' ' << eps;
    }
}

}  // namespace
}  // namespace folia::testing
