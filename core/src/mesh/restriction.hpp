// Replaces covered coarse cells by the fine level's data.
#pragma once

#include <vector>

#include "mesh/level.hpp"

namespace folia::core {

class Restriction {
 public:
  Restriction(const StoredComponents& components, const Level& coarse, const Level& fine);

  // Collective. Needs the fine ghosts, and sets the evolved components only.
  void run(ThreadErrors& errors);

 private:
  void restrict_tile(const BlockPart& tile);

  const StoredComponents& components_;
  const Level &coarse_, &fine_;
  std::vector<Array> memory_;
  std::vector<Cells> restricted_;  // for each fine block, on its own rank
  std::vector<BlockPart> tiles_;   // in coarse cells
  Transfer deliver_;
};

}  // namespace folia::core
