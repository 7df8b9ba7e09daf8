#include "fluxes.hpp"
#include "hlle.hpp"
#include "positivity.hpp"
#include "sensors.hpp"
#include "shock_state.hpp"
#include "surface_state.hpp"

namespace folia::hydro {
namespace {

// A Pack of faces that are not smooth. The views are at the cells above them.
template <int axis>
class RoughFaces {
 public:
  FOLIA_INLINE RoughFaces(View cell, View adm)
      : left_{cell_below(cell, axis), cell.stride(axis)},
        right_{cell, -cell.stride(axis)},
        metric_(adm) {}

  FOLIA_INLINE Flux surface_flux() const {
    return hlle(surface_state(left_), surface_state(right_));
  }

  [[gnu::noinline, gnu::flatten]] Flux shock_flux() const {
    return hlle(shock_state(left_, axis), shock_state(right_, axis));
  }

  [[gnu::noinline]] Flux first_order_flux() const {
    return hlle(FaceState::of_cell(left_), FaceState::of_cell(right_));
  }

 private:
  [[gnu::noinline]] Flux hlle(const FaceState& left, const FaceState& right) const {
    // An empty cell has no velocity, and must not widen the fan.
    const auto side = [&](Primitives fluid, const Side& own, const Primitives& other) {
      const Mask empty = own.cell.get(stored::rho) == 0.0;
      FOLIA_FOR(i) fluid.u_u[i] = select(empty, other.u_u[i], fluid.u_u[i]);
      return FaceSide<axis>(fluid, own.cell.get(stored::cs2), metric_);
    };
    const FaceSide<axis> lower = side(left.fluid, left_, right.fluid);
    const FaceSide<axis> upper = side(right.fluid, right_, left.fluid);
    const Hlle solver(lower, upper, metric_.sqrt_gamma);
    Flux flux{solver.flux(), {}};
    for (std::size_t n = 0; n < flux.carried.size(); ++n)
      flux.carried[n] = solver.carried_flux(left.per_mass[n], right.per_mass[n]);
    return flux;
  }

  Side left_, right_;
  FaceMetric<axis> metric_;
};

template <int axis>
[[gnu::flatten]] Flux flux_below(View cell, View adm, View moving, double courant) {
  const Six rho = across_face(cell, stored::rho, axis);
  const Mask filled = rho[2] + rho[3] > 0.0;
  if (!any(filled)) return Flux{};
  const auto [surface, smoothness] = classify_face<axis>(cell);
  const Mask smooth = filled & (smoothness > 0.0), rough = filled & (smoothness < 1.0);

  // Each lane gets the same result whichever branches its neighbours need.
  Flux flux = any(smooth) ? chosen(smooth, smooth_flux<axis>(cell, adm, moving), Flux{}) : Flux{};
  const Mask suspect = rough | (filled & ~(least(rho) > 0.25 * greatest(rho)));
  if (!any(suspect)) return flux;
  const RoughFaces<axis> faces(cell, adm);
  if (any(rough)) {
    Flux low = any(rough & surface) ? faces.surface_flux() : Flux{};
    if (any(rough & ~surface)) low = chosen(surface, low, faces.shock_flux());
    flux = mixed(rough, flux, smoothness, low);
  }

  const Positivity<axis> positivity(cell, adm, moving, courant);
  const Margins margins = positivity.margins(flux.fluid);
  const Mask unsafe = suspect & is_negative(margins);
  if (!any(unsafe)) return flux;
  const Flux safe = faces.first_order_flux();
  return mixed(unsafe, flux, allowed_share(margins, positivity.margins(safe.fluid)), safe);
}

// Works on one sheet of cells at a time, which spans x and the axis, or x and y.
template <int axis>
void write_fluxes_along(const Tile& tile, View adm, View fluxes) {
  constexpr int x_reach = axis == 0 ? flux_reach : 0, row_reach = flux_reach - x_reach;
  constexpr int row_axis = axis == 2 ? 2 : 1;
  const int cells = tile.cells(0), rows = tile.cells(row_axis);
  const int length = padded(cells + 2 * x_reach) + FOLIA_ROW_PADDING;
  const int row_size = transport::count * length;
  const View moving(
      tile.scratch((rows + 2 * row_reach) * row_size) + x_reach + row_reach * row_size, length,
      axis == 2 ? 0 : row_size, axis == 2 ? row_size : 0);
  const View own = tile.own();
  const double courant = tile.time_step() / tile.spacing();

  for (int sheet = 0; sheet < tile.cells(3 - row_axis); ++sheet) {
    const auto at = [sheet](View view, int i, int row) {
      return axis == 2 ? view.at(i, sheet, row) : view.at(i, row, sheet);
    };
    for (int row = -row_reach; row < rows + row_reach; ++row)
      for_each_pack_of(cells + 2 * x_reach, [&](int place) {
        const int i = place - x_reach;
        set_transport(at(own, i, row), at(adm, i, row), axis, at(moving, i, row));
      });
    for (int row = 0; row < rows + (axis == 0 ? 0 : 1); ++row)
      for_each_pack_of(cells + (axis == 0 ? 1 : 0), [&](int i) {
        flux_below<axis>(at(own, i, row), at(adm, i, row), at(moving, i, row), courant)
            .write(at(fluxes, i, row));
      });
  }
}

}  // namespace

void write_high_order_fluxes(const Tile& tile, const FoliaMatterRates& out) {
  const View adm = tile.adm(flux_reach);
  write_fluxes_along<0>(tile, adm, out.fluxes[0]);
  write_fluxes_along<1>(tile, adm, out.fluxes[1]);
  write_fluxes_along<2>(tile, adm, out.fluxes[2]);
}

}  // namespace folia::hydro
