// The Sommerfeld condition. For u = u_inf + f(r - v t) / r^n,
//
//   d/dt u = -v (x^i d_i u + n (u - u_inf)) / r.
//
// Conserved fields keep their values, and what flows out is lost.
#pragma once

#include <algorithm>
#include <span>

#include "folia/boundary.hpp"

namespace folia {

inline void write_sommerfeld_rates(std::span<const EvolvedComponent> components, const Tile& tile,
                                   const BoundaryStencil& stencil, const View& rates) {
  constexpr int most_cells = 128;
  const View own = tile.own();
  const std::ptrdiff_t ahead = 2 * own.z;  // the row that is newly needed a plane later
  std::array<Pack, most_cells / lanes> inverse_radius;

  const auto write_row = [&](int i, int j, int k, int packs) {
    const Vec<Pack> start{lane_numbers() + (tile.first(0) + i + 0.5),
                          broadcast(tile.first(1) + j + 0.5), broadcast(tile.first(2) + k + 0.5)};
    Vec<Pack> index = start;
    for (int p = 0; p < packs; ++p, index[0] += double(lanes))
      inverse_radius[p] = 1.0 / (tile.spacing() * sqrt(dot(index, index)));

    // One component at a time reads memory in order.
    const View row = own.at(i, j, k), out = rates.at(i, j, k);
    for (const auto [c, conserved, asymptote, speed, falloff] : components) {
      index = start;
      for (int p = 0; p < packs; ++p, index[0] += double(lanes)) {
        if (conserved) {
          out.at(p * lanes).set(c, Pack{});
          continue;
        }
        const View at = row.at(p * lanes);
        __builtin_prefetch(at.row(c) + ahead, 0, 2);
        out.at(p * lanes).set(
            c, -speed * inverse_radius[p] *
                   (dot(index, stencil.differences(at, c)) + falloff * (at.get(c) - asymptote)));
      }
    }
  };
  for (int k = 0; k < tile.cells(2); ++k)
    for (int j = 0; j < tile.cells(1); ++j)
      for (int i = 0; i < tile.cells(0); i += most_cells)
        write_row(i, j, k, (std::min(most_cells, tile.cells(0) - i) + lanes - 1) / lanes);
}

}  // namespace folia
