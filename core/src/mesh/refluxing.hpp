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

class Refluxing {
 public:
  Refluxing(const Domain& domain, const StoredComponents& components, const Level& coarse,
            const Level& fine);

  const std::vector<FluxRegister>& coarse_registers() const { return coarse_registers_; }
  const std::vector<FluxRegister>& fine_registers() const { return fine_registers_; }

  // Collective. Corrects the conserved components, and starts the registers from zero. If any is
  // carried, it needs the ghosts that the coarse level itself holds.
  void run();
  // Calls add(term) for this rank's terms of what `run` would add to the integral of a conserved
  // component, in volumes of a coarse cell.
  void for_each_pending(int component, const std::function<void(double)>& add) const;
  void append_registers(std::vector<SavedArray>& arrays) const;

 private:
  void average_fine(std::size_t number);
  void correct_coarse(std::size_t number);
  // Calls body(state, kept, pair) for each carried scalar in each cell of the coarse registers.
  template <class Body>
  void for_each_carried(const Body& body);

  const Level& coarse_;
  std::vector<int> conserved_;  // among the stored components
  std::vector<FluxRegister> coarse_registers_, fine_registers_;
  // For each of those, the fine register on the coarse cells that receive it.
  std::vector<Array> arrived_, averaged_;
  std::vector<Cells> all_arrived_, all_averaged_;
  Transfer deliver_;
  std::vector<Carried> carried_;
  // For each of the calls above: the carrier before the correction, and the range about its cell.
  struct BeforeCorrection {
    double D;
    CarriedRange<double> range;
  };
  std::vector<BeforeCorrection> before_;
};

}  // namespace folia::core
