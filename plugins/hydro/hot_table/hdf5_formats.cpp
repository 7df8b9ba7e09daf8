#include "hdf5_formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "folia/units.hpp"
#include "hdf5_reader.hpp"

namespace folia::eos {
namespace {

// In MeV, from CODATA 2018. Files that were made from CompOSE's tables do not keep their own.
constexpr double neutron_mass = 939.56542052;

std::vector<double> powers_of_ten(std::vector<double> values, double unit) {
  for (double& value : values) value = unit * std::pow(10, value);
  return values;
}

// In cgs units and MeV. The stored munu is offset in some tables of Lattimer and Swesty.
RawTable read_stellar_collapse(const Hdf5Reader& file) {
  RawTable table{"stellarcollapse.org",
                 {file.path()},
                 powers_of_ten(file.numbers("logrho"), units::gram_per_cm3),
                 powers_of_ten(file.numbers("logtemp"), 1),
                 file.numbers("ye")};
  table.check_axes();
  const Hdf5Reader::Shape shape{table.Y_e.size(), table.temperature.size(), table.rho.size()};
  const double erg_per_gram = units::dyn_per_cm2 / units::gram_per_cm3;
  const double shift = erg_per_gram * file.numbers("energy_shift", {1})[0];
  table.press = powers_of_ten(file.numbers("logpress", shape), units::dyn_per_cm2);
  table.eps = powers_of_ten(file.numbers("logenergy", shape), erg_per_gram);
  for (double& eps : table.eps) eps -= shift;
  table.entropy = file.numbers("entropy", shape);
  table.mu_l = file.numbers("mu_e", shape);
  std::ranges::transform(table.mu_l, file.numbers("muhat", shape), table.mu_l.begin(),
                         std::minus());
  return table;
}

// The quantities that the user chose from CompOSE's numbered list.
RawTable read_compose_output(const Hdf5Reader& file) {
  RawTable table{"CompOSE (HDF5)",
                 {file.path()},
                 file.numbers("Parameters/nb"),
                 file.numbers("Parameters/t"),
                 file.numbers("Parameters/yq")};
  table.check_axes();
  const std::vector<double> chosen = file.numbers("Thermo_qty/index_thermo");
  const auto quantity = [&](int number, const char* name) {
    const auto found = std::ranges::find(chosen, number);
    if (found == chosen.end())
      throw std::runtime_error(fmt::format(
          "{} lacks the {}; have CompOSE write the quantities 1, 2, 5 and 7", file.path(), name));
    return file.numbers(
        "Thermo_qty/thermo",
        {chosen.size(), table.Y_e.size(), table.temperature.size(), table.rho.size()},
        int(found - chosen.begin()));
  };
  table.press = quantity(1, "pressure");
  table.entropy = quantity(2, "entropy");
  table.mu_l = quantity(5, "lepton chemical potential");
  table.eps = quantity(7, "internal energy");
  table.convert_nuclear_units(neutron_mass);
  return table;
}

std::vector<std::vector<double>> spectre_axes(const Hdf5Reader& file, const std::string& group) {
  const std::vector<std::string> names{"number density", "temperature", "electron fraction"};
  const std::vector<double> bounds = file.attribute_numbers(group, "independent variable bounds"),
                            counts = file.attribute_numbers(group, "number of points"),
                            logarithmic = file.attribute_numbers(group, "uses log spacing");
  const auto is_count = [](double count) { return count >= 1 && count <= 1e5; };
  if (file.attribute_texts(group, "independent variable names") != names || bounds.size() != 6 ||
      counts.size() != 3 || logarithmic.size() != 3 || !std::ranges::all_of(counts, is_count))
    throw std::runtime_error(
        file.path() + " is not a table of number density, temperature and electron fraction");
  std::vector<std::vector<double>> axes(3);
  for (int a = 0; a < 3; ++a)
    for (int n = 0; n < counts[a]; ++n) {
      const double from = bounds[2 * a], to = bounds[2 * a + 1], share = n / (counts[a] - 1);
      axes[a].push_back(logarithmic[a] != 0 ? from * std::pow(to / from, share)
                                            : std::lerp(from, to, share));
    }
  return axes;
}

// CompOSE's quantities, in the order [temperature][n][Y_e].
RawTable read_spectre(const Hdf5Reader& file, const std::string& group) {
  const std::vector<std::vector<double>> axes = spectre_axes(file, group);
  RawTable table{"SpECTRE", {file.path()}, axes[0], axes[1], axes[2]};
  table.check_axes();
  const auto quantity = [&](const char* name) {
    const std::vector<double> stored = file.numbers(group + '/' + name, {table.points()});
    std::vector<double> values(stored.size());
    const std::size_t fractions = table.Y_e.size(), densities = table.rho.size();
    for (std::size_t n = 0; n < stored.size(); ++n)
      values[table.index(n / fractions % densities, n / fractions / densities, n % fractions)] =
          stored[n];
    return values;
  };
  table.press = quantity("pressure");
  table.entropy = quantity("specific entropy");
  table.mu_l = quantity("lepton chemical potential");
  table.eps = quantity("specific internal energy");
  table.convert_nuclear_units(neutron_mass);
  return table;
}

}  // namespace

RawTable read_hdf5_table(const std::string& path) {
  const Hdf5Reader file(path);
  std::vector<std::string> names = file.names();
  if (std::ranges::count(names, "logrho") > 0) return read_stellar_collapse(file);
  if (std::ranges::count(names, "Thermo_qty") > 0) return read_compose_output(file);
  std::erase_if(names, [](const std::string& name) { return !name.ends_with(".eos"); });
  if (names.size() == 1) return read_spectre(file, names[0]);
  throw std::runtime_error(path +
                           " is no table of stellarcollapse.org (with \"logrho\"), of CompOSE "
                           "(with \"Thermo_qty\") or of SpECTRE (with one group \"NAME.eos\")");
}

}  // namespace folia::eos
