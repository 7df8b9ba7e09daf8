// Memory for fields.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

#include "folia/view.hpp"
#include "grid/box.hpp"

namespace folia::core {

// Aligned doubles, with slack at both ends for vector loads that overhang. They start as zero, or
// as NaN in a checked build.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size);

  double* data() const;
  // Room for `size` numbers. Growing loses the contents.
  double* at_least(std::size_t size);
  void fill(double value);

 private:
  struct Free {
    void operator()(double* memory) const { std::free(memory); }
  };
  std::unique_ptr<double, Free> memory_;
  std::size_t size_ = 0;
};

// Components in any layout, addressed by a level's cell indices.
struct Cells {
  double* first = nullptr;  // component 0 of the cell `corner`
  Index corner{};
  std::ptrdiff_t x = 0, y = 0, z = 0, component = 0;

  double* at(int i, int j, int k) const {
    return first + (i - corner[0]) * x + (j - corner[1]) * y + (k - corner[2]) * z;
  }
  double* at(const Index& cell) const { return at(cell[0], cell[1], cell[2]); }
  // For a layout whose rows are contiguous.
  View view(const Index& origin) const { return {at(origin), component, y, z}; }
};

// The layout [z][y][component][x] of a box and its ghosts. A kernel finds all components of a row
// close together, and every row's first interior cell is aligned.
struct RowLayout {
  Box interior;
  int ghost_width = 0, components = 0;

  std::size_t size() const;
  Cells on(double* memory) const;
};

class Array {
 public:
  Array() = default;
  explicit Array(const RowLayout& layout)
      : buffer_(layout.size()), cells_(layout.on(buffer_.data())) {}

  const Cells& cells() const { return cells_; }
  void fill(double value) { buffer_.fill(value); }

 private:
  Buffer buffer_;
  Cells cells_;
};

// Calls body(j, k) for each row of a box.
template <class Body>
void for_each_row(const Box& box, const Body& body) {
  if (box.empty()) return;
  for (int k = box.lo[2]; k < box.hi[2]; ++k)
    for (int j = box.lo[1]; j < box.hi[1]; ++j) body(j, k);
}

// Calls body(i, Pack{}) on whole Packs and body(i, double{}) on what is left, so that nothing
// beyond [from, to) is touched. Packs start at `aligned`.
template <class Body>
FOLIA_INLINE void for_each_exactly(int from, int aligned, int to, const Body& body) {
  int i = from;
  for (; i < aligned; ++i) body(i, double{});
  for (; i + lanes <= to; i += lanes) body(i, Pack{});
  for (; i < to; ++i) body(i, double{});
}

// Copies the first `components` rows of `cells` numbers each.
inline void copy_rows(const View& from, const View& to, int components, int cells) {
  for (int c = 0; c < components; ++c) {
    const double* source = from.row(c);
    double* target = to.row(c);
    if (cells < lanes) {
      for (int i = 0; i < cells; ++i) target[i] = source[i];
      continue;
    }
    for (int i = 0; i + lanes < cells; i += lanes) store(target + i, load(source + i));
    // It overlaps the Pack before, in place of a scalar remainder.
    store(target + cells - lanes, load(source + cells - lanes));
  }
}

}  // namespace folia::core
