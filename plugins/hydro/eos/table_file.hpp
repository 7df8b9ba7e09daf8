// Tables of cold matter in LORENE's and CompOSE's text formats.
#pragma once

#include <string>
#include <vector>

namespace folia::eos {

struct TableRow {
  double baryons_per_fm3;
  double energy_density, press;  // in code units, rest mass included
  std::string place;             // the file and line, for messages
};

// A folder, or a name that ends in .thermo or .nb, is CompOSE's; any other file is LORENE's.
std::vector<TableRow> read_table(const std::string& path);

}  // namespace folia::eos
