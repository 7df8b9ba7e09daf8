// Replaces covered coarse cells by the fine level's data.
#pragma once

#include <vector>

#include "evolve/level.hpp"

namespace folia::core {

class Restriction {
 public:
  Restriction(Context& context, const Level& coarse, const Level& fine);

  // Collective. Needs the fine ghosts, and sets the evolved components only.
  void run();

 private:
  void restrict_tile(const BlockPart& tile);

  Context& context_;
  const Level &coarse_, &fine_;
  std::vector<Array> memory_;
  std::vector<Cells> restricted_;  // for each fine block, on its own rank
  std::vector<BlockPart> tiles_;   // in coarse cells
  Transfer deliver_;
};

}  // namespace folia::core
