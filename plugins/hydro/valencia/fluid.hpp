// The fluid's variables. Cells of the atmosphere are empty: every variable but a negative D
// is zero there.
#pragma once

#include <algorithm>

#include "folia/tile.hpp"

namespace folia::hydro {

// The stored components, in order of declaration. The PPM scheme has those before `cs2`.
namespace stored {
enum : int {
  D = 0,
  S = 1,
  tau = 4,
  rho = 5,
  eps = 6,
  press = 7,
  W_vel = 8,
  cs2 = 11,
  D_sigma = 12
};
inline constexpr int conserved_count = rho, ppm_count = cs2, count = D_sigma + 1;
// D times a quantity that each parcel keeps, and whose flux must match that of the energy. The core
// moves D Y_e.
inline constexpr std::array<int, 1> carried{D_sigma};
}  // namespace stored

// A face needs the three cells on each of its sides.
inline constexpr int flux_reach = 3;

// Added to the rate of D_sigma where a shock heats the fluid. It survives the sum over stages, and
// tells recovery, which sees no neighbours, to take the entropy from the energy there.
inline constexpr double heating_mark = 1e100;
FOLIA_INLINE Mask is_marked(Pack D_sigma) { return abs(D_sigma) > 1e50; }

// Densitised by sqrt(gamma). Also holds their fluxes and sources.
struct Conserved {
  Pack D;
  Vec<Pack> S_d;
  Pack tau;

  FOLIA_INLINE static Conserved read(View cell) {
    return {cell.get(stored::D), cell.get_vector(stored::S), cell.get(stored::tau)};
  }
  FOLIA_INLINE void write(View cell) const {
    cell.set(stored::D, D);
    cell.set(stored::S, S_d);
    cell.set(stored::tau, tau);
  }
};

// u^i = W v^i, for which any value is slower than light.
struct Primitives {
  Pack rho, eps, press;
  Vec<Pack> u_u;

  FOLIA_INLINE static Primitives read(View cell) {
    return {cell.get(stored::rho), cell.get(stored::eps), cell.get(stored::press),
            cell.get_vector(stored::W_vel)};
  }
  FOLIA_INLINE Pack rho_h() const { return rho + rho * eps + press; }
};

struct Motion {
  Vec<Pack> u_d;
  Pack u_squared, W;

  FOLIA_INLINE Motion(const Vec<Pack>& u_u, const Sym<Pack>& gamma_dd)
      : u_d(contract(gamma_dd, u_u)), u_squared(dot(u_d, u_u)), W(sqrt(1.0 + u_squared)) {}
};

// rho h W^2 - p - rho W, without the cancellation that slow, cold matter would suffer.
FOLIA_INLINE Pack energy_above_rest_mass(Pack rho, Pack eps, Pack press, Pack u_squared, Pack W) {
  return rho * W * (u_squared / (1.0 + W) + eps * W) + press * u_squared;
}

FOLIA_INLINE Conserved to_conserved(const Primitives& fluid, const Sym<Pack>& gamma_dd,
                                    Pack sqrt_gamma) {
  const auto [u_d, u_squared, W] = Motion(fluid.u_u, gamma_dd);
  Conserved conserved;
  conserved.D = sqrt_gamma * fluid.rho * W;
  FOLIA_FOR(i) conserved.S_d[i] = sqrt_gamma * fluid.rho_h() * W * u_d[i];
  conserved.tau =
      sqrt_gamma * energy_above_rest_mass(fluid.rho, fluid.eps, fluid.press, u_squared, W);
  return conserved;
}

FOLIA_INLINE void clear(View cell, int components) {
  FOLIA_UNROLL
  for (int c = 0; c < components; ++c) cell.set(c, Pack{});
}

// Calls body(i) for Packs that cover `length` places. The last overlaps the one before, since a row
// with an extra face or cell has no padding to read.
template <class Body>
FOLIA_INLINE void for_each_pack_of(int length, const Body& body) {
  const int last = std::max(length - lanes, 0);
  for (int i = 0; i < length; i += lanes) body(std::min(i, last));
}

// The lanes of the Pack at `first` that lie before `end`.
FOLIA_INLINE Mask lanes_before(int end, int first) {
  return lane_numbers() < static_cast<double>(end - first);
}

// Whether any cell of the tile, or within `reach` of it, is not empty.
inline bool holds_matter(const Tile& tile, int reach) {
  const View rho = tile.own().from(stored::rho);
  const int end = tile.cells(0) + reach;
  for (int k = -reach; k < tile.cells(2) + reach; ++k)
    for (int j = -reach; j < tile.cells(1) + reach; ++j) {
      Mask filled{};
      for (int i = -reach; i < end; i += lanes)
        filled |= (rho.at(i, j, k).get(0) > 0.0) & lanes_before(end, i);
      if (any(filled)) return true;
    }
  return false;
}

}  // namespace folia::hydro
