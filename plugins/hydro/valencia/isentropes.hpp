// Labels the isentropes of any EOS by a number sigma, which is 0 for cold matter.
//
// Where heat is that of an ideal gas, rho (eps - eps_cold) = (rho sigma)^gamma. So rho sigma is
// uniform wherever the pressure is, and mixing two parcels' sigma conserves their energy. Any other
// EOS gets a table of isentropes, integrated from its pressure by the first law.
#pragma once

#include <vector>

#include "equation_of_state.hpp"

namespace folia::hydro {

class Isentropes {
 public:
  // For densities from `lowest_density` upwards.
  Isentropes(const EquationOfState& eos, double lowest_density);

  // eps - eps_cold, and its inverse.
  Pack heat(Pack rho, Pack sigma) const;
  Pack sigma(Pack rho, Pack heat) const;

  bool tabulated() const { return !log_heats_.empty(); }

 private:
  // A density, as a row of the table and the way to the next.
  struct Row {
    const double* log_heats;
    double fraction;
    double at(int column) const;
  };

  void tabulate(const EquationOfState& eos);
  Row row_at(double rho) const;

  double log_lowest_, log_step_;
  double gamma_ = 2;
  std::vector<double> log_heats_;
};

}  // namespace folia::hydro
