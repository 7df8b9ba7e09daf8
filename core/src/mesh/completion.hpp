// All that the mesh asks of the physics: to make interpolated cells valid again.
#pragma once

#include "mesh/scratch.hpp"

namespace folia::core {

class Completion {
 public:
  virtual ~Completion() = default;

  // Enforces algebraic constraints and sets the auxiliary components of a row_buffer that holds all
  // stored components. Runs on many threads at once, and may throw.
  virtual void complete(const View& row, int cells) const = 0;

  // The same for a box of a block, whose rows have no padding to spare.
  void complete_in_place(const Cells& stored, const Box& box, int components) const {
    const int cells = box.size(0);
    const View row = row_buffer(cells, components);
    for_each_row(box, [&](int j, int k) {
      const View place = stored.view({box.lo[0], j, k});
      copy_rows(place, row, components, cells);
      complete(row, cells);
      copy_rows(row, place, components, cells);
    });
  }
};

}  // namespace folia::core
