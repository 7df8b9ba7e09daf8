// Makes coarse cells beside a fine level lose exactly what the fine cells gain.
#pragma once

#include <vector>

#include "mesh/level.hpp"
#include "mesh/saved_array.hpp"

namespace folia::core {

// What has left a layer of cells through one of its sides, per area, since the last correction.
struct FluxRegister {
  std::size_t block;
  Box box;
  int axis;
  int direction;  // +1 through the upper faces, -1 through the lower
  Array amount;   // of each conserved component

  // Adds `duration` times a tile's fluxes of the conserved component with this number.
  void add(const Box& tile, const View& fluxes, int conserved, double duration) const;
};

// A side of the fine level's boxes.
struct Side {
  int axis, direction;
};

// The coarse cells beside the fine level, as the registers of one level hold them on all ranks.
struct EdgeCells {
  Pieces cells;
  std::vector<Side> sides;  // of each piece
};

// Copies between the two levels' lists, from each face to the same face.
Transfer transfer_across(const EdgeCells& from, const EdgeCells& to,
                         const std::vector<Image>& images, const std::vector<Channel>& channels);

class Refluxing {
 public:
  Refluxing(const Domain& domain, const StoredComponents& components, const Level& coarse,
            const Level& fine);

  const std::vector<FluxRegister>& coarse_registers() const { return coarse_registers_; }
  const std::vector<FluxRegister>& fine_registers() const { return fine_registers_; }
  const EdgeCells& coarse_side() const { return coarse_side_; }
  const EdgeCells& fine_side() const { return fine_side_; }
  // The place of a conserved component in a register.
  int number_of(int component) const;

  // Collective. Corrects the conserved components, and starts the registers from zero.
  void run();
  // Calls add(term) for this rank's terms of what `run` would add to the integral of a conserved
  // component, in volumes of a coarse cell.
  void for_each_pending(int component, const std::function<void(double)>& add) const;
  void append_registers(std::vector<SavedArray>& arrays) const;

 private:
  void average_fine(std::size_t number);
  void correct_coarse(std::size_t number);

  const Level& coarse_;
  std::vector<int> conserved_;  // among the stored components
  std::vector<FluxRegister> coarse_registers_, fine_registers_;
  EdgeCells coarse_side_, fine_side_;
  // For each of those, the fine register on the coarse cells that receive it.
  std::vector<Array> arrived_, averaged_;
  std::vector<Cells> all_arrived_, all_averaged_;
  Transfer deliver_;
};

}  // namespace folia::core
