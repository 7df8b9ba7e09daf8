#include "raw_table.hpp"

#include <fmt/core.h>

#include <cmath>

#include "../eos/table_file.hpp"
#include "compose_text.hpp"
#include "hdf5_formats.hpp"

namespace folia::eos {
namespace {

void check_axis(const std::vector<double>& axis, const char* name, const std::string& file) {
  if (axis.size() < 2)
    throw std::runtime_error(fmt::format(
        "{} has {} {}, but a hot table needs at least two densities, temperatures and electron "
        "fractions; a table of cold matter is for the plugin \"tabulated\"",
        file, axis.empty() ? "no" : "only one", name));
  for (std::size_t n = 0; n < axis.size(); ++n)
    if (!std::isfinite(axis[n]) || axis[n] < 0 || (n > 0 && axis[n] <= axis[n - 1] * (1 + 1e-12)))
      throw std::runtime_error(
          fmt::format("{}: each {} must be finite, not negative, and above the one before, but "
                      "number {} is not",
                      file, name, n + 1));
}

// The interpolation is in the logarithm of the temperature.
void drop_zero_temperature(RawTable& table) {
  if (table.temperature[0] > 0) return;
  for (std::vector<double>* values : {&table.press, &table.eps, &table.entropy, &table.mu_l}) {
    std::size_t kept = 0;
    for (std::size_t n = 0; n < values->size(); ++n)
      if (n / table.rho.size() % table.temperature.size() != 0) (*values)[kept++] = (*values)[n];
    values->resize(kept);
  }
  table.temperature.erase(table.temperature.begin());
  table.check_axes();
}

}  // namespace

void RawTable::check_axes() const {
  check_axis(rho, "density", files[0]);
  check_axis(temperature, "temperature", files[0]);
  check_axis(Y_e, "electron fraction", files[0]);
  if (rho[0] == 0) throw std::runtime_error(files[0] + ": the lowest density must be positive");
  if (double(rho.size()) * double(temperature.size()) * double(Y_e.size()) > most_table_points)
    throw std::runtime_error(
        fmt::format("{} has more than {} points, which is the limit", files[0], most_table_points));
}

void RawTable::convert_nuclear_units(double neutron_mass_in_mev) {
  const double mass_ratio = neutron_mass_in_mev * units::mev_per_fm3 / atomic_mass;
  for (double& value : rho) value *= atomic_mass;
  for (double& value : press) value *= units::mev_per_fm3;
  for (double& value : eps) value = mass_ratio * value + (mass_ratio - 1);
}

RawTable read_hot_table(const std::string& path) {
  std::optional<RawTable> text = read_compose_text(path);
  RawTable table = text ? std::move(*text) : read_hdf5_table(path);
  drop_zero_temperature(table);
  return table;
}

}  // namespace folia::eos
