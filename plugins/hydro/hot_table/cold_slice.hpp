// A hot table at its lowest temperature, in beta-equilibrium: the matter that stars are built from.
#pragma once

#include "../eos/hybrid.hpp"
#include "interpolation.hpp"

namespace folia::eos {

// The solvers of stars need the first law, which an interpolated table obeys only roughly. So the
// slice joins the table's pressures by polytropes, and takes its eps from that law.
class ColdSlice {
 public:
  // Keeps a reference to the nodes.
  ColdSlice(const Nodes& nodes, const RawTable& table, const Host& host);

  Pack Y_e(Pack rho) const;
  // As FoliaEos::evaluate. Heat adds the pressure that it adds in the table.
  void evaluate(const FoliaEosRow& row) const;

 private:
  HotState coldest_in_table(Pack rho) const;
  Hybrid joined_pressures() const;
  double matching_eps_offset(const Host& host) const;

  const Nodes& nodes_;
  std::vector<double> Y_e_;  // at the table's densities
  Hybrid polytropes_;
  double eps_offset_;
};

}  // namespace folia::eos
