// Cold tables of the CompOSE database, which come as two files, and what hot ones share with them.
#pragma once

#include <filesystem>
#include <optional>

#include "table_file.hpp"
#include "text_lines.hpp"

namespace folia::eos {

struct ComposeFiles {
  std::string thermo, nb;
};

// From either file or from their folder, in any letter case. Nothing if the path is neither.
std::optional<ComposeFiles> find_compose_files(const std::string& path);

// The file of this name, or else one that differs in letter case.
std::filesystem::path in_any_case(const std::filesystem::path& wanted);

// A file such as eos.nb: its first and last index, then the points.
struct ComposeAxis {
  // `quantity` is what the points are, in the singular.
  ComposeAxis(const TextSource& source, std::string quantity);

  // Of the point that a column of eos.thermo names.
  std::size_t index_in(const TextLine& row, int column) const;

  std::string file, meaning;
  double first_index = 0;
  std::vector<double> points;
};

// A row of eos.thermo has three indices (T, n, Y_q), then Q1 = p / n in MeV, Q2 = s, Q5 = mu_l / m
// and Q7 = e / (n m) - 1 among others. The first line starts with the neutron's mass m in MeV.
struct ComposeRow {
  explicit ComposeRow(const TextLine& line);

  double press_per_baryon, entropy, scaled_mu_l, scaled_energy;
};

std::vector<TableRow> read_compose(const ComposeFiles& files);

}  // namespace folia::eos
