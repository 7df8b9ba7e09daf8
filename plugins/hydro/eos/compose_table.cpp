#include "compose_table.hpp"

#include <boost/algorithm/string/predicate.hpp>
#include <cmath>
#include <span>

namespace folia::eos {
namespace {

namespace fs = std::filesystem;

ComposeFiles named(const std::string& stem, const std::string& suffix) {
  return {in_any_case(stem + ".thermo" + suffix), in_any_case(stem + ".nb" + suffix)};
}

// A hot table comes with its cold slice, as eos.thermo.ns, and is thousands of times as large.
ComposeFiles in_folder(const fs::path& folder) {
  ComposeFiles whole = named(folder / "eos", ""), slice = named(folder / "eos", ".ns");
  if (!fs::exists(slice.thermo)) return whole;
  const bool is_cold =
      fs::exists(whole.thermo) && fs::file_size(whole.thermo) < 10 * fs::file_size(slice.thermo);
  return is_cold ? whole : slice;
}

}  // namespace

fs::path in_any_case(const fs::path& wanted) {
  std::error_code ignored;
  if (fs::exists(wanted, ignored)) return wanted;
  std::vector<fs::path> matches;
  for (const auto& entry : fs::directory_iterator(fs::absolute(wanted).parent_path(), ignored))
    if (boost::iequals(entry.path().filename().string(), wanted.filename().string()))
      matches.push_back(wanted.parent_path() / entry.path().filename());
  if (matches.size() > 1)
    throw std::runtime_error("several files could be " + wanted.string() +
                             ": their names differ only in letter case");
  return matches.empty() ? wanted : matches[0];
}

std::optional<ComposeFiles> find_compose_files(const std::string& path) {
  if (std::error_code ignored; fs::is_directory(path, ignored)) return in_folder(path);
  for (const std::string suffix : {"", ".ns"}) {
    const auto stem_before = [&](const std::string& kind) -> std::optional<std::string> {
      if (!boost::iends_with(path, kind + suffix)) return std::nullopt;
      return path.substr(0, path.size() - kind.size() - suffix.size());
    };
    if (const auto stem = stem_before(".thermo"))
      return ComposeFiles{in_any_case(path), in_any_case(*stem + ".nb" + suffix)};
    if (const auto stem = stem_before(".nb"))
      return ComposeFiles{in_any_case(*stem + ".thermo" + suffix), in_any_case(path)};
  }
  return std::nullopt;
}

ComposeAxis::ComposeAxis(const TextSource& source, std::string quantity)
    : file(source.name), meaning(std::move(quantity)) {
  for_each_line(source, [&](const TextLine& line) {
    if (!line.stray.empty()) line.refuse(line.stray_fault());
    points.insert(points.end(), line.numbers.begin(), line.numbers.end());
  });
  if (points.size() < 3 || points[0] != std::floor(points[0]) || points[1] != std::floor(points[1]))
    throw std::runtime_error(file + " should hold a first and last index, then each " + meaning);
  // Tables in use get the last index wrong, so it goes unread.
  first_index = points[0];
  points.erase(points.begin(), points.begin() + 2);
}

std::size_t ComposeAxis::index_in(const TextLine& row, int column) const {
  const double offset = row.numbers[column] - first_index;
  if (offset < 0 || offset >= static_cast<double>(points.size()) || offset != std::floor(offset))
    row.refuse("the index of the " + meaning + " is not in " + file);
  return static_cast<std::size_t>(offset);
}

ComposeRow::ComposeRow(const TextLine& line) {
  if (line.numbers.size() < 10)
    line.require_numbers(10, "CompOSE's three indices and seven quantities");
  press_per_baryon = line.numbers[3];
  entropy = line.numbers[4];
  scaled_mu_l = line.numbers[7];
  scaled_energy = line.numbers[9];
}

std::vector<TableRow> read_compose(const ComposeFiles& files) {
  const std::vector<TextLine> thermo = read_lines(files.thermo);
  const ComposeAxis densities(open_text(files.nb), "density");
  if (thermo.size() < 2) throw std::runtime_error(files.thermo + " has no rows");
  thermo[0].require_numbers(2, "the masses of the neutron and proton");

  std::vector<TableRow> rows(densities.points.size());
  for (const TextLine& line : std::span(thermo).subspan(1)) {
    const ComposeRow row(line);
    // Cold tables in use get the other two indices wrong, so those go unread.
    const std::size_t index = densities.index_in(line, 1);
    if (!rows[index].place.empty())
      line.refuse(
          "a second row at this density; only cold, one-dimensional tables are read, and hot ones "
          "are for the plugin \"hot_table\"");
    const double n = densities.points[index];
    rows[index] = {n, n * thermo[0].numbers[0] * (1 + row.scaled_energy) * units::mev_per_fm3,
                   n * row.press_per_baryon * units::mev_per_fm3, line.place};
  }
  if (thermo.size() - 1 != rows.size())
    throw std::runtime_error(files.thermo + " has " + std::to_string(thermo.size() - 1) +
                             " rows for " + std::to_string(rows.size()) + " densities");
  return rows;
}

}  // namespace folia::eos
