// Access to field data that the core owns.
#pragma once

#include <cstddef>

#include "folia/abi.h"
#include "folia/tensor.hpp"

namespace folia {

constexpr int padded(int cells) {
  return (cells + FOLIA_ROW_PADDING - 1) / FOLIA_ROW_PADDING * FOLIA_ROW_PADDING;
}

// A position in an array of components. `view.at(i, j, k).get(c)` is the Pack that starts there.
struct View : FoliaView {
  View() : FoliaView{} {}
  View(const FoliaView& view) : FoliaView(view) {}
  View(double* first, std::ptrdiff_t component_stride, std::ptrdiff_t y_stride = 0,
       std::ptrdiff_t z_stride = 0)
      : FoliaView{first, component_stride, y_stride, z_stride} {}

  explicit operator bool() const { return data != nullptr; }

  FOLIA_INLINE View at(int i, int j = 0, int k = 0) const {
    return {data + i + j * y + k * z, component, y, z};
  }
  // The view whose component 0 is this one's component c.
  FOLIA_INLINE View from(int c) const { return {row(c), component, y, z}; }
  FOLIA_INLINE double* row(int c) const { return data + c * component; }
  FOLIA_INLINE std::ptrdiff_t stride(int axis) const { return axis == 0 ? 1 : axis == 1 ? y : z; }

  template <class T = Pack>
  FOLIA_INLINE T get(int c) const {
    return load<T>(row(c));
  }
  template <class T = Pack>
  FOLIA_INLINE Vec<T> get_vector(int c) const {
    return {get<T>(c), get<T>(c + 1), get<T>(c + 2)};
  }
  template <class T = Pack>
  FOLIA_INLINE Sym<T> get_symmetric(int c) const {
    return {{get<T>(c), get<T>(c + 1), get<T>(c + 2), get<T>(c + 3), get<T>(c + 4), get<T>(c + 5)}};
  }

  FOLIA_INLINE void set(int c, double value) const { store(row(c), value); }
  FOLIA_INLINE void set(int c, Pack value) const { store(row(c), value); }
  template <class T>
  FOLIA_INLINE void set(int c, const Vec<T>& value) const {
    FOLIA_FOR(i) set(c + i, value[i]);
  }
  template <class T>
  FOLIA_INLINE void set(int c, const Sym<T>& value) const {
    FOLIA_FOR_SYMMETRIC(i, j) set(c + symmetric_index(i, j), value(i, j));
  }
};

}  // namespace folia
