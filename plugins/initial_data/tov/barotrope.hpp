// Cold matter as a function of its enthalpy, in which a star's equations are regular.
#pragma once

#include <functional>

#include "../initial_fluid.hpp"

namespace folia::tov {

using ColdEos = std::function<EosState(double rho)>;

ColdEos polytrope(double K, double gamma);

// The matter between a star's surface and its centre. H is ln(h / h at the surface).
class Barotrope {
 public:
  Barotrope(ColdEos eos, double lowest_density, double central_density);

  double central_H() const { return central_H_; }
  EosState at(double H) const;

 private:
  double log_enthalpy(double log_rho) const;

  ColdEos eos_;
  double log_surface_density_, log_central_density_, surface_log_enthalpy_, central_H_;
};

}  // namespace folia::tov
