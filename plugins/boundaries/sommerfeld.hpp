// The Sommerfeld condition. For u = u_inf + f(r - v t) / r^n,
//
//   d/dt u = -v (x^i d_i u + n (u - u_inf)) / r.
//
// Conserved fields keep their values, and what flows out is lost.
#pragma once

#include <array>
#include <span>

#include "folia/boundary.hpp"

namespace folia {

// The stencil is a copy, so that it stays in registers while rates are stored.
inline void write_sommerfeld_rates(std::span<const EvolvedComponent> components, const Tile& tile,
                                   const BoundaryStencil stencil, const View& rates) {
  // A Pack of cells, with what all components share.
  struct Place {
    Vec<Pack> index;
    Pack inverse_radius;
    std::ptrdiff_t in_own, in_rates;
  };
  std::array<Place, 32> places;
  std::size_t count = 0;
  const View own = tile.own(), out = rates;
  const std::ptrdiff_t ahead = 2 * own.z;  // the row that is newly needed a plane later

  // One component at a time reads memory in order.
  const auto write_places = [&]() __attribute__((always_inline)) {
    for (const auto [c, conserved, asymptote, speed, falloff] : components) {
      const View field = own.from(c);
      double* const rate = out.row(c);
      for (const Place& place : std::span(places).first(count)) {
        if (conserved) {
          store(rate + place.in_rates, Pack{});
          continue;
        }
        const View at{field.data + place.in_own, 0};
        __builtin_prefetch(at.data + ahead, 0, 2);
        const Pack radial_slope = dot(place.index, stencil.differences(at, 0));
        store(rate + place.in_rates,
              -speed * place.inverse_radius * (radial_slope + falloff * (at.get(0) - asymptote)));
      }
    }
    count = 0;
  };
  tile.for_each_pack([&](int i, int j, int k) __attribute__((always_inline)) {
    const Vec<Pack> index{lane_numbers() + (tile.first(0) + i + 0.5),
                          broadcast(tile.first(1) + j + 0.5), broadcast(tile.first(2) + k + 0.5)};
    places[count++] = {index, 1.0 / (tile.spacing() * sqrt(dot(index, index))),
                       i + j * own.y + k * own.z, i + j * out.y + k * out.z};
    if (count == places.size()) write_places();
  });
  write_places();
}

}  // namespace folia
