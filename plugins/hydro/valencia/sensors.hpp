// Where the flow is smooth, where a star ends, and where shocks heat. The tests are ratios and
// speeds, so none depends on the units or on the star.
#pragma once

#include "smooth_flux.hpp"

namespace folia::hydro {

FOLIA_INLINE Pack least(const Six& u) {
  return min(min(min(u[0], u[1]), min(u[2], u[3])), min(u[4], u[5]));
}
FOLIA_INLINE Pack greatest(const Six& u) {
  return max(max(max(u[0], u[1]), max(u[2], u[3])), max(u[4], u[5]));
}

// From 1 to 6 for a jump, by its place in the stencil, and of fourth order for a smooth wave. Jumps
// of a per cent or less do not count.
FOLIA_INLINE Pack roughness(const Six& u) {
  return abs(fifth_difference(u)) / (1.02 * greatest(u) - least(u) + 1e-300);
}

struct FaceKind {
  Mask surface;     // the stencil reaches a vacuum, and holds no shock
  Pack smoothness;  // the share of the smooth flux
};

template <int axis>
FOLIA_INLINE FaceKind classify_face(View cell) {
  const Six rho = across_face(cell, stored::rho, axis), p = across_face(cell, stored::press, axis);
  const Six u = across_face(cell, stored::W_vel + axis, axis);
  const Six eps = across_face(cell, stored::eps, axis);
  const Pack rho_max = greatest(rho), p_max = greatest(p);

  // The ram pressure between neighbours. That of the thinner one, so a vacuum has none.
  Pack ram{};
  FOLIA_UNROLL
  for (int n = 0; n < 5; ++n) {
    const Pack energy = min(rho[n] * (1.0 + eps[n]), rho[n + 1] * (1.0 + eps[n + 1]));
    ram = max(ram, energy * square(u[n + 1] - u[n]));
  }
  const Mask jump = ram > 0.02 * p_max;
  const Mask surface = ~jump & (least(rho) <= 0.25 * rho_max) & (least(p) <= 0.05 * p_max);

  const Six D = across_face(cell, stored::D, axis);
  Pack smoothness = 1.0 - ramp(max(roughness(D), roughness(p)), 0.1, 0.2);
  if (any(surface)) {
    // The smooth flux serves up to the last cell that the star fills. Below a surface, p / rho is
    // in proportion to the depth, whatever the EOS.
    const Pack thinness = min(rho[2], rho[3]) / rho_max;
    const Pack depth = min(p[2], p[3]) / (p_max * thinness);
    smoothness =
        select(surface, min(ramp(depth, 0.1, 0.2), ramp(thinness, 0.003, 0.02)), smoothness);
  }
  return {surface, select(jump, Pack{}, smoothness)};
}

// Whether the flow about a cell converges or shears, within two cells, at more than about 5% of the
// speed of sound. Rigid rotation does not. Nor does expansion, until it is so fast that the grid
// cannot hold its fan, and keeping the entropy would open a false vacuum.
FOLIA_INLINE Mask is_heated(View cell) {
  Pack ram{}, p_max = cell.get(stored::press);
  FOLIA_FOR(axis) {
    const Side side{cell, cell.stride(axis)};
    const auto p = side.line(stored::press), rho = side.line(stored::rho);
    const auto eps = side.line(stored::eps);
    p_max = max(p_max, max(max(p(-1), p(1)), max(p(-2), p(2))));
    Pack jump_squared{};
    FOLIA_FOR(i) {
      const auto u = side.line(stored::W_vel + i);
      const Pack closing = u(-1) - u(1);
      jump_squared +=
          square(i == axis ? max(max(closing, -closing - 0.4), 0.0) : u(-1) + u(1) - 2.0 * u(0));
    }
    const auto energy = [&](int n) { return rho(n) * (1.0 + eps(n)); };
    ram = max(ram, min(min(energy(-1), energy(1)), energy(0)) * jump_squared);
  }
  return ram > 0.005 * p_max;
}

// Whether the entropy per baryon jumps beside a cell, by so much that the heat T ds exceeds a tenth
// of p / rho. Mixing two such entropies would lose energy. Cold matter never counts, nor does a hot
// layer at under half the pressure, such as covers a star.
FOLIA_INLINE Mask is_at_entropy_jump(View cell, Pack temperature) {
  constexpr double baryon_mass = 931.494;  // in MeV, as the temperature is
  Pack jump{};
  FOLIA_FOR(axis) {
    const Side side{cell, cell.stride(axis)};
    const auto sigma = side.ratio(stored::D_sigma, stored::D);
    const auto p = side.line(stored::press);
    for (const int n : {-1, 1}) {
      const Pack rise = sigma(n) - sigma(0);
      const Mask layered = select(rise > 0.0, 2.0 * p(n) - p(0), 2.0 * p(0) - p(n)) < 0.0;
      jump = max(jump, select((p(n) > 0.0) & ~layered, abs(rise), Pack{}));
    }
  }
  return cell.get(stored::rho) * temperature * jump > 0.1 * baryon_mass * cell.get(stored::press);
}

}  // namespace folia::hydro
