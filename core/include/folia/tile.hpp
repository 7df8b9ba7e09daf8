// The cells that a kernel works on: a Tile has neighbours, a Batch has none.
#pragma once

#include <cstddef>

#include "folia/error.hpp"
#include "folia/growth.hpp"
#include "folia/view.hpp"

namespace folia {

class Tile {
 public:
  explicit Tile(const FoliaTile& tile) : tile_(&tile) {}

  int cells(int axis) const { return tile_->cells[axis]; }
  // The number of the first cell on its level.
  int first(int axis) const { return tile_->first[axis]; }
  int level() const { return tile_->level; }
  double spacing() const { return tile_->spacing; }
  double time() const { return tile_->time; }
  double time_step() const { return tile_->time_step; }

  double coordinate(int axis, int cell) const {
    return (tile_->first[axis] + cell + 0.5) * tile_->spacing;
  }
  // The centres of the Pack of cells that starts at (i, j, k).
  FOLIA_INLINE Vec<Pack> position(int i, int j, int k) const {
    return {(lane_numbers() + (tile_->first[0] + i + 0.5)) * tile_->spacing,
            broadcast(coordinate(1, j)), broadcast(coordinate(2, k))};
  }

  View own() const { return tile_->own; }
  View adm(int reach) const { return checked(tile_->adm(tile_, reach)); }
  View stress_energy() const { return checked(tile_->stress_energy(tile_)); }
  View field(const char* name) const { return checked(tile_->field(tile_, name)); }
  double* scratch(std::size_t doubles) const {
    return static_cast<double*>(checked(tile_->scratch(tile_, doubles * sizeof(double))));
  }

  // Calls body(i, j, k) at the first cell of each Pack.
  template <class Body>
  FOLIA_INLINE void for_each_pack(Body&& body) const {
    for (int k = 0; k < cells(2); ++k)
      for (int j = 0; j < cells(1); ++j)
        for (int i = 0; i < cells(0); i += lanes) body(i, j, k);
  }

 private:
  template <class T>
  T checked(T result) const {
    detail::throw_if(tile_->error);
    return result;
  }

  const FoliaTile* tile_;
};

class Batch {
 public:
  explicit Batch(const FoliaBatch& batch) : batch_(&batch) {}

  int cells() const { return batch_->cells; }
  View own() const { return batch_->own; }
  View adm() const { return batch_->adm; }
  void reject(int cell, const char* field, const char* reason) const {
    batch_->reject(batch_, cell, field, reason);
  }
  // Counts the chosen cells of the Pack that starts at `first_cell`. See Host::counter.
  FOLIA_INLINE void count(int counter, int first_cell, Mask chosen) const {
    const unsigned cells = detail::lane_bits(chosen);
    if (cells == 0) return;
    if (const auto call = detail::member_or_zero(*batch_, &FoliaBatch::count))
      call(batch_, counter, first_cell, cells);
  }

 private:
  const FoliaBatch* batch_;
};

}  // namespace folia
