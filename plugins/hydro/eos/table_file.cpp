#include "table_file.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <span>

#include "folia/units.hpp"
#include "text_lines.hpp"

namespace folia::eos {
namespace {

void require_numbers(const TextLine& line, std::size_t count, const std::string& meaning) {
  if (line.numbers.size() >= count) return;
  line.refuse("expected " + meaning + ", but " +
              (line.stray.empty()
                   ? "the line ends after " + std::to_string(line.numbers.size()) + " numbers"
                   : '"' + line.stray + "\" is not a finite number"));
}

// Comments, the number of rows, more comments, then the rows.
std::vector<TableRow> read_lorene(const std::string& file) {
  const std::string columns =
      "LORENE's four columns (index, n in fm^-3, e in g/cm^3, p in dyn/cm^2)";
  const std::vector<TextLine> lines = read_lines(file);
  const auto first_row =
      std::ranges::find_if(lines, [](const TextLine& line) { return line.numbers.size() > 1; });
  if (first_row == lines.end())
    throw std::runtime_error(file + " has no rows of " + columns + ", separated by spaces");

  std::vector<TableRow> rows;
  for (const TextLine& line : std::span(first_row, lines.end())) {
    require_numbers(line, 4, columns);
    const std::vector<double>& row = line.numbers;
    if (row.size() > 4) line.refuse("expected " + columns + ", but there are more");
    rows.push_back({row[1], row[2] * units::gram_per_cm3, row[3] * units::dyn_per_cm2, line.place});
  }
  const auto count = std::find_if(std::reverse_iterator(first_row), lines.rend(),
                                  [](const TextLine& line) { return !line.numbers.empty(); });
  if (count != lines.rend() && count->numbers[0] != static_cast<double>(rows.size()))
    count->refuse("this should be the number of rows, but " + std::to_string(rows.size()) +
                  " follow");
  return rows;
}

// STEM.nb holds its first and last index, then the densities. STEM.thermo holds the neutron's mass
// m in MeV, then rows of three indices (T, n, Y_q) and Q1 to Q7: Q1 = p / n, Q7 = e / (n m) - 1.
std::vector<TableRow> read_compose(const std::string& stem) {
  const std::vector<TextLine> thermo = read_lines(stem + ".thermo");
  std::vector<double> grid;
  for (const TextLine& line : read_lines(stem + ".nb")) {
    if (!line.stray.empty()) line.refuse('"' + line.stray + "\" is not a finite number");
    grid.insert(grid.end(), line.numbers.begin(), line.numbers.end());
  }
  if (grid.size() < 3)
    throw std::runtime_error(stem + ".nb should hold a first and last index, then the densities");
  if (thermo.size() < 2) throw std::runtime_error(stem + ".thermo has no rows");
  require_numbers(thermo[0], 2, "the masses of the neutron and proton");

  std::vector<TableRow> rows(grid.size() - 2);
  for (const TextLine& line : std::span(thermo).subspan(1)) {
    require_numbers(line, 10, "CompOSE's three indices and seven quantities");
    const std::vector<double>& row = line.numbers;
    // Tables in use get the last index and the other two indices wrong, so those go unread.
    const double offset = row[1] - grid[0];
    if (offset < 0 || offset >= static_cast<double>(rows.size()))
      line.refuse("the index of the density is not in " + stem + ".nb");
    const auto index = static_cast<std::size_t>(offset);
    if (!rows[index].place.empty())
      line.refuse("a second row at this density; only cold, one-dimensional tables are read");
    const double n = grid[2 + index];
    rows[index] = {n, n * thermo[0].numbers[0] * (1 + row[9]) * units::mev_per_fm3,
                   n * row[3] * units::mev_per_fm3, line.place};
  }
  if (thermo.size() - 1 != rows.size())
    throw std::runtime_error(stem + ".thermo has " + std::to_string(thermo.size() - 1) +
                             " rows for " + std::to_string(rows.size()) + " densities");
  return rows;
}

}  // namespace

std::vector<TableRow> read_table(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode))
    return read_compose(path + "/eos");
  if (path.ends_with(".thermo") || path.ends_with(".nb"))
    return read_compose(path.substr(0, path.rfind('.')));
  return read_lorene(path);
}

}  // namespace folia::eos
