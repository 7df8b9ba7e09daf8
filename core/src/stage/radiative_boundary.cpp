#include "stage/radiative_boundary.hpp"

namespace folia::core {
namespace {

// The spacing times a second-order derivative, as weights of the differences to two neighbours.
struct Slope {
  std::ptrdiff_t near, far;
  double near_weight, far_weight;
};

// One-sided across the boundary, centred along it.
Slope slope_at(int index, int lo, int hi, std::ptrdiff_t stride) {
  if (index < lo) return {stride, 2 * stride, 2, -0.5};
  if (index >= hi) return {-stride, -2 * stride, -2, 0.5};
  return {stride, -stride, 0.5, -0.5};
}

}  // namespace

// For u = u_inf + f(r - v t) / r^n: d/dt u = -v (x^i d_i u + n (u - u_inf)) / r. Conserved fields
// keep their values, and what flows out is lost.
void radiative_rates(const Physics& physics, const TileSetting& setting, const Box& interior,
                     const Box& row, const View& rates) {
  const View fields = setting.stored.view(row.lo);
  std::array<Slope, 3> slopes;
  FOLIA_FOR(axis)
    slopes[axis] =
        slope_at(row.lo[axis], interior.lo[axis], interior.hi[axis], fields.stride(axis));

  for (int i = 0; i < row.size(0); i += lanes) {
    const Vec<Pack> index{lane_numbers() + (row.lo[0] + i + 0.5), broadcast(row.lo[1] + 0.5),
                          broadcast(row.lo[2] + 0.5)};
    const Pack inverse_radius = 1.0 / (setting.spacing * sqrt(dot(index, index)));
    for (int c = 0; const Component& component : physics.stored) {
      Pack rate{};
      if (component.kind == FOLIA_SMOOTH) {
        const double* u = fields.at(i).row(c);
        const Pack centre = load(u);
        Vec<Pack> rise;
        FOLIA_FOR(axis) {
          const Slope& slope = slopes[axis];
          rise[axis] = slope.near_weight * (load(u + slope.near) - centre) +
                       slope.far_weight * (load(u + slope.far) - centre);
        }
        rate = -component.speed * inverse_radius *
               (dot(index, rise) + double(component.falloff) * (centre - component.asymptote));
      }
      rates.at(i).set(c++, rate);
    }
  }
}

}  // namespace folia::core
