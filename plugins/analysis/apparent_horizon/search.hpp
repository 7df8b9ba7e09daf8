// One search for all of a run's horizons.
#pragma once

#include <optional>
#include <vector>

#include "sphere/horizon_record.hpp"

namespace folia::horizons {

struct Target {
  sphere::Vector centre;
  double spacing;  // of the data at the centre
  double room;     // the radius of the largest sphere about the centre that has data
  std::optional<double> radius{};           // a guess
  std::optional<sphere::Shape> expected{};  // the last search's result, moved along
  bool found_before = false;                // if not, the horizon must enclose the centre
};

// The outermost horizon of each target. A surface that encloses several centres goes to at most
// one target, so a binary's holes and their common horizon stay apart.
std::vector<std::optional<sphere::Horizon>> search(const sphere::Slice& slice,
                                                   const std::vector<Target>& targets);

}  // namespace folia::horizons
