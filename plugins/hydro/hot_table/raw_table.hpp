// A table of hot matter as its file gives it, but in code units.
#pragma once

#include <string>
#include <vector>

namespace folia::eos {

// More points than any published table has, by a factor of ten.
inline constexpr std::size_t most_table_points = 100'000'000;

struct RawTable {
  std::string format;
  std::vector<std::string> files;
  std::vector<double> rho{}, temperature{}, Y_e{};
  // Each in the order [Y_e][temperature][rho]. mu_l = mu_e + mu_p - mu_n may have any unit.
  std::vector<double> press{}, eps{}, entropy{}, mu_l{};

  std::size_t points() const { return rho.size() * temperature.size() * Y_e.size(); }
  std::size_t index(std::size_t r, std::size_t t, std::size_t y) const {
    return r + rho.size() * (t + temperature.size() * y);
  }

  // Throws unless the axes span a table. Readers call it before they read the rest.
  void check_axes() const;
  // From CompOSE's units: n in fm^-3 for rho, p in MeV / fm^3, and e / (n m_n) - 1 for eps.
  void convert_nuclear_units(double neutron_mass_in_mev);
};

// The format is told from the file. All temperatures of the result are positive.
RawTable read_hot_table(const std::string& path);

}  // namespace folia::eos
