// What plugins count while they complete the cells of a stage. See FoliaBatch::count.
#pragma once

#include <cstdint>
#include <vector>

#include "grid/box.hpp"

namespace folia::core {

// One thread's counts since they were last collected.
class Counters {
 public:
  explicit Counters(std::size_t counters) : counts_(counters) {}

  // Of this row, the cells count that lie in `interior` and not in `covered`. Keeps references.
  void move_to(const Box& row, const Box& interior, const Boxes& covered) {
    row_ = row;
    interior_ = &interior;
    covered_ = &covered;
    eligible_.clear();
  }
  // Returns whether there is such a counter.
  bool add(int counter, int first_cell, std::uint64_t cells);
  // Adds the counts to `totals`, and starts from zero.
  void collect(std::vector<std::int64_t>& totals);

 private:
  void mark_eligible_cells();

  std::vector<std::int64_t> counts_;
  Box row_;
  const Box* interior_ = nullptr;
  const Boxes* covered_ = nullptr;
  std::vector<char> eligible_;  // for each cell of the row; empty until something is counted there
};

}  // namespace folia::core
