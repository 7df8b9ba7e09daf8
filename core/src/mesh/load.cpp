#include "mesh/load.hpp"

#include <climits>

#include "base/gather_lists.hpp"

namespace folia::core {
namespace {

// Every rank hears of one box for each such bundle of rows.
constexpr Index largest_bundle{INT_MAX, 4, 4};

// The bundle, cut along x to its first and last cell with matter.
Box filled_part(const Cells& cells, const Box& bundle, const std::vector<Channel>& conserved) {
  int first = bundle.size(0), end = 0;
  for_each_row(bundle, [&](int j, int k) {
    for (const Channel& channel : conserved) {
      const double* u = cells.view({bundle.lo[0], j, k}).row(channel.from);
      const auto is_filled = [](double value) { return value != 0; };
      first = static_cast<int>(std::find_if(u, u + first, is_filled) - u);
      for (int i = end; i < bundle.size(0); ++i)
        if (is_filled(u[i])) end = i + 1;
    }
  });
  return bundle.with(0, bundle.lo[0] + first, bundle.lo[0] + end);
}

}  // namespace

Boxes cells_with_matter(const StoredComponents& components, const Level& level) {
  const std::vector<Channel> conserved = components.channels({FOLIA_CONSERVED});
  if (conserved.empty()) return {};
  Boxes filled;
  for (const std::size_t block : level.blocks) {
    Boxes bundles = split(level.layout.interiors[block].box, largest_bundle);
    parallel_for(bundles.size(), [&](std::size_t n) {
      bundles[n] = filled_part(level.cells()[block], bundles[n], conserved);
    });
    std::erase_if(bundles, [](const Box& box) { return box.empty(); });
    filled.insert(filled.end(), bundles.begin(), bundles.end());
  }
  return gather_lists(filled);
}

}  // namespace folia::core
