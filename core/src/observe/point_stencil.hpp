// The cells about a point of the whole space, and the polynomial through them.
#pragma once

#include <optional>

#include "mesh/hierarchy.hpp"

namespace folia::core {

inline constexpr int stencil_width = 6;

struct Location {
  int level;
  Index cell;
  Position point;  // in the stored part
  Signs signs;
};

// On the finest level at the point. Nothing, outside the grid.
std::optional<Location> locate(const Hierarchy& hierarchy, Position point);

// It may reach three cells into the ghosts.
Box centred_stencil(const Location& location, double spacing);
// As nearly centred as it can be within these cells, and narrower only where it must be.
Box stencil_within(const Boxes& cells, const Location& location, double spacing);

class PointStencil {
 public:
  PointStencil(const Location& location, const Box& cells, double spacing);

  // `u` starts at the stencil's first cell, and is finite on `stencil_width` cells along each axis.
  // The terms are those at the point before it was folded. `bounded` is for the value alone.
  void interpolate(const View& u, const Signs& parity, int derivatives, bool bounded,
                   double* terms) const;

 private:
  using Weights = std::array<double, stencil_width>;

  static std::array<Weights, 3> lagrange_weights(double x, int nodes, double spacing);
  void contract(const View& u, int derivatives, double* terms) const;
  double within_nearest_cells(const View& u, double value) const;

  Signs signs_;
  Index nearest_{};  // the first of the two cells about the point, from the stencil's first
  Vec<std::array<Weights, 3>> weights_{};
};

}  // namespace folia::core
