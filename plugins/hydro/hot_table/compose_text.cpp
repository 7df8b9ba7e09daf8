#include "compose_text.hpp"

#include <fmt/core.h>

#include <boost/algorithm/string/predicate.hpp>

#include "../eos/compose_table.hpp"
#include "zip_archive.hpp"

namespace folia::eos {
namespace {

constexpr std::array compose_suffixes{".thermo", ".nb", ".t", ".yq"};

double neutron_mass_of(const TextLine& header) {
  header.require_numbers(3, "the masses of the neutron and proton, and 1 if leptons are included");
  const std::vector<double>& numbers = header.numbers;
  if (std::abs(numbers[0] / 939 - 1) > 0.1)
    header.refuse(fmt::format("expected the neutron's mass in MeV, but found {}", numbers[0]));
  if (numbers[2] != 1)
    header.refuse("the table leaves out the electrons; download the version that includes them");
  return numbers[0];
}

RawTable read_compose_sources(const std::vector<TextSource>& sources,
                              std::vector<std::string> files) {
  const ComposeAxis n(sources[1], "density"), T(sources[2], "temperature"),
      Y_q(sources[3], "charge fraction");
  RawTable table{"CompOSE", std::move(files), n.points, T.points, Y_q.points};
  table.check_axes();
  for (std::vector<double>* values : {&table.press, &table.eps, &table.entropy, &table.mu_l})
    values->resize(table.points());

  std::vector<bool> is_read(table.points());
  std::size_t rows = 0;
  double mass = 0;
  for_each_line(sources[0], [&](const TextLine& line) {
    if (mass == 0) {
      mass = neutron_mass_of(line);
      return;
    }
    const ComposeRow row(line);
    // It shows that the file does not break off within Q7.
    if (line.numbers.size() < 11) line.refuse("the number of further quantities is missing");
    const std::size_t r = n.index_in(line, 1);
    const std::size_t point = table.index(r, T.index_in(line, 0), Y_q.index_in(line, 2));
    if (is_read[point]) line.refuse("a second row with these three indices");
    is_read[point] = true;
    ++rows;
    table.press[point] = n.points[r] * row.press_per_baryon;
    table.eps[point] = row.scaled_energy;
    table.entropy[point] = row.entropy;
    table.mu_l[point] = row.scaled_mu_l;
  });
  if (rows != table.points())
    throw std::runtime_error(fmt::format(
        "{} has {} rows, but its {} temperatures, {} densities and {} charge fractions need {}",
        sources[0].name, rows, T.points.size(), n.points.size(), Y_q.points.size(),
        table.points()));
  table.convert_nuclear_units(mass);
  return table;
}

std::optional<std::string> compose_stem(const std::string& path) {
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored))
    return std::filesystem::path(path) / "eos";
  for (const std::string_view suffix : compose_suffixes)
    if (boost::iends_with(path, suffix)) return path.substr(0, path.size() - suffix.size());
  return std::nullopt;
}

}  // namespace

std::optional<RawTable> read_compose_text(const std::string& path) {
  std::vector<TextSource> sources;
  std::vector<std::string> files;
  if (const std::optional<std::string> stem = compose_stem(path)) {
    for (const char* suffix : compose_suffixes) {
      files.push_back(in_any_case(*stem + suffix));
      sources.push_back(open_text(files.back()));
    }
  } else if (boost::iends_with(path, ".zip")) {
    files = {path};
    for (const std::string suffix : compose_suffixes)
      sources.push_back(open_in_zip(path, "eos" + suffix));
  } else {
    return std::nullopt;
  }
  return read_compose_sources(sources, files);
}

}  // namespace folia::eos
