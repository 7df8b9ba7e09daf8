// A hot table as it is interpolated: repaired, in logarithms, and with a point's values together.
#pragma once

#include <span>

#include "axis.hpp"
#include "folia/host.hpp"
#include "raw_table.hpp"

namespace folia::eos {

using Node = double __attribute__((vector_size(32)));
// The parts of a Node. Logarithms are to the base 2, of the value plus its shift.
enum NodePart { log_press, log_eps, log_entropy, sound_squared };

// A column holds the nodes of one density and Y_e. Along it, eps and the entropy rise strictly.
struct Nodes {
  // Logs what it repairs, and throws if that is too much.
  Nodes(const RawTable& table, const Host& host);

  FoliaHotEosRanges ranges;
  Axis log_rho, log_temperature, Y_e;
  double eps_shift, entropy_shift;
  std::vector<Node> values;       // in the order [Y_e][rho][temperature]
  std::vector<char> press_rises;  // for each column
};

// Makes the values rise strictly, by replacing the fewest. Those that are not finite are replaced
// too, and one must be finite.
void make_rising(std::span<double> values);

}  // namespace folia::eos
