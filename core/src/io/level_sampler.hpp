// Brings pieces of a level to the first rank.
#pragma once

#include <vector>

#include "driver/simulation.hpp"
#include "grid/domain.hpp"

namespace folia::core {

// All of it is collective.
class LevelSampler {
 public:
  LevelSampler(const Simulation& simulation, int level, std::vector<Signs> group,
               std::vector<Component> components);

  // On the first rank, [component][z][y][x]; elsewhere empty. The box lies within the level and its
  // images under the symmetry.
  std::vector<double> gather(const Box& box) const;

 private:
  struct Block {
    Box interior;
    int rank;
  };
  // Cells of one block, whose image lies in the box that was asked for.
  struct Piece {
    Box source;
    Image image;
  };

  // Returns the end of the piece's numbers.
  const double* place(const Piece& piece, const double* numbers, const Box& box,
                      std::vector<double>& values) const;

  const Simulation& simulation_;
  int level_;
  std::vector<Signs> group_;
  std::vector<Component> components_;
  std::vector<Block> blocks_;
};

}  // namespace folia::core
