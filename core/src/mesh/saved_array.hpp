#pragma once

#include "grid/array.hpp"

namespace folia::core {

// One rank's piece of an array that a checkpoint holds. The pieces of all ranks cover the same
// cells with the same values, however many ranks there are. docs/output.md lists the contents.
struct SavedArray {
  static constexpr int fields = 0, first_snapshot = 1, first_flux_register = 16;

  int level, content;
  Box box;
  int components;
  View data;  // counted from box.lo
};

}  // namespace folia::core
