// Brings pieces of a level to the first rank.
#pragma once

#include <array>
#include <vector>

#include "evolve/simulation.hpp"

namespace folia::core {

// The sign that an element of the symmetry group gives each axis.
using AxisSigns = std::array<int, 3>;

Box image_of(const Box& box, const AxisSigns& signs);

// All of it is collective.
class LevelSampler {
 public:
  LevelSampler(const Simulation& simulation, int level, std::vector<AxisSigns> group,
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
    AxisSigns signs;
  };

  // Returns the end of the piece's numbers.
  const double* place(const Piece& piece, const double* numbers, const Box& box,
                      std::vector<double>& values) const;

  const Simulation& simulation_;
  int level_;
  std::vector<AxisSigns> group_;
  std::vector<Component> components_;
  std::vector<Block> blocks_;
};

}  // namespace folia::core
