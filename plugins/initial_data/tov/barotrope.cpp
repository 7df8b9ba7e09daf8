#include "barotrope.hpp"

#include <algorithm>
#include <cmath>

#include "numerics.hpp"

namespace folia::tov {

ColdEos polytrope(double K, double gamma) {
  return [=](double rho) {
    const double press_per_rho = K * std::pow(rho, gamma - 1), eps = press_per_rho / (gamma - 1);
    return EosState{rho, eps, rho * press_per_rho, gamma * press_per_rho / (1 + gamma * eps)};
  };
}

// The bounds lie a rounding error inside the EOS's range, so that exp(log(rho)) does too.
Barotrope::Barotrope(ColdEos eos, double lowest_density, double central_density)
    : eos_(std::move(eos)),
      log_surface_density_(std::log(std::max(lowest_density, 1e-40 * central_density)) + 2e-14),
      log_central_density_(std::log(central_density) - 2e-14),
      surface_log_enthalpy_(log_enthalpy(log_surface_density_)),
      central_H_(log_enthalpy(log_central_density_) - surface_log_enthalpy_) {}

double Barotrope::log_enthalpy(double log_rho) const {
  const EosState state = eos_(std::exp(log_rho));
  return std::log1p(state.eps + state.press / state.rho);
}

EosState Barotrope::at(double H) const {
  if (H <= 0) return eos_(std::exp(log_surface_density_));
  if (H >= central_H_) return eos_(std::exp(log_central_density_));
  const auto excess = [&](double log_rho) {
    return log_enthalpy(log_rho) - surface_log_enthalpy_ - H;
  };
  return eos_(std::exp(find_root(excess, log_surface_density_, log_central_density_, 1e-13)));
}

}  // namespace folia::tov
