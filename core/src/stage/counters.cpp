#include "stage/counters.hpp"

#include <bit>
#include <utility>

namespace folia::core {

void Counters::mark_eligible_cells() {
  eligible_.assign(row_.size(0), 0);
  const auto mark = [&](const Box& box, char eligible) {
    if (const Box part = box & row_; !part.empty())
      std::fill_n(&eligible_[part.lo[0] - row_.lo[0]], part.size(0), eligible);
  };
  mark(*interior_, 1);
  for (const Box& box : *covered_) mark(box, 0);
}

bool Counters::add(int counter, int first_cell, std::uint64_t cells) {
  if (counter < 0 || counter >= std::ssize(counts_)) return false;
  if (eligible_.empty()) mark_eligible_cells();
  int count = 0;
  for (; cells != 0; cells &= cells - 1)
    if (const std::size_t cell = first_cell + std::countr_zero(cells); cell < eligible_.size())
      count += eligible_[cell];
  counts_[counter] += count;
  return true;
}

void Counters::collect(std::vector<std::int64_t>& totals) {
  for (std::size_t n = 0; n < counts_.size(); ++n) totals[n] += std::exchange(counts_[n], 0);
}

}  // namespace folia::core
