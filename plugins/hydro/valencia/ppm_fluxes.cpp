#include "fluxes.hpp"
#include "hlle.hpp"
#include "ppm.hpp"

namespace folia::hydro {
namespace {

// The components of the fluid at one end of a cell.
namespace end {
enum : int { rho, eps, W_vel, count = W_vel + 3, Y_e = count, temperature, hot_count };
}

// Both ends of a row of cells.
struct RowEnds {
  View lower, upper;

  FOLIA_INLINE void set(int i, int c, CellEnds ends) const {
    lower.at(i).set(c, ends.lower);
    upper.at(i).set(c, ends.upper);
  }

  [[gnu::flatten]] void reconstruct(View row, int cells, std::ptrdiff_t stride) const {
    for_each_pack_of(cells, [&, ends = *this](int i) {
      const auto line = [&](int c) {
        return [centre = row.at(i).row(c), stride](int n) { return load(centre + n * stride); };
      };
      const auto rho = line(stored::rho);
      // Empty cells have empty ends, so this shortcut changes no result.
      if (!any(rho(-1) + rho(0) + rho(1) > 0.0)) {
        for (int c = 0; c < end::count; ++c) ends.set(i, c, CellEnds{Pack{}, Pack{}});
        return;
      }
      const CellEnds rho_ends = ppm_keeping_peaks(rho);
      ends.set(i, end::rho, rho_ends);
      ends.set(i, end::eps, reconstruct_eps(line(stored::eps), rho, rho_ends));
      for (int c = 0; c < 3; ++c) ends.set(i, end::W_vel + c, ppm(line(stored::W_vel + c)));
    });
  }

  // The temperature is the cell's own, and serves the EOS as a guess.
  void reconstruct_hot(View row, View hot_fields, int cells, std::ptrdiff_t stride) const {
    for_each_pack_of(cells, [&](int i) {
      const View fields = hot_fields.at(i);
      // An empty cell has no composition.
      set(i, end::Y_e, ppm([&](int n) {
            return select(load(row.at(i).row(stored::rho) + n * stride) > 0.0,
                          load(fields.row(hot_stored::Y_e) + n * stride),
                          fields.get(hot_stored::Y_e));
          }));
      const Pack temperature = fields.get(hot_stored::temperature);
      set(i, end::temperature, {temperature, temperature});
    });
  }
};

// Gathers Packs of faces, so that one call of the EOS serves many.
template <int axis, bool hot>
class FaceQueue {
 public:
  FaceQueue(View adm, View fluxes, const EquationOfState& eos)
      : adm_(adm), fluxes_(fluxes), eos_(eos) {}

  FOLIA_INLINE void add(View left, View right, int i, int j, int k) {
    if (!any(left.get(end::rho) + right.get(end::rho) > 0.0)) {
      clear(fluxes_.at(i, j, k), stored::conserved_count);
      return;
    }
    take(2 * count_, left);
    take(2 * count_ + 1, right);
    places_[count_] = {i, j, k};
    if (++count_ == capacity) flush();
  }

  void flush() {
    if (count_ == 0) return;
    if constexpr (hot)
      evaluate_hot();
    else
      eos_.evaluate(thermal_, 2 * count_);
    for (int n = 0; n < count_; ++n) {
      const auto [i, j, k] = places_[n];
      const FaceMetric<axis> metric(adm_.at(i, j, k));
      const FaceSide<axis> left = side(2 * n, metric), right = side(2 * n + 1, metric);
      Hlle(left, right, metric.sqrt_gamma).flux().write(fluxes_.at(i, j, k));
    }
    count_ = 0;
  }

 private:
  static constexpr int capacity = 8;

  FOLIA_INLINE void take(int n, View fluid) {
    rho_[n] = fluid.get(end::rho);
    thermal_.rho[n] = eos_.in_range(rho_[n]);
    thermal_.eps[n] = fluid.get(end::eps);
    u_u_[n] = fluid.get_vector(end::W_vel);
    if constexpr (hot) {
      states_[n] = HotState{};
      states_[n].rho = rho_[n];
      states_[n].eps = thermal_.eps[n];
      states_[n].Y_e = fluid.get(end::Y_e);
      states_[n].temperature = fluid.get(end::temperature);
    }
  }

  void evaluate_hot() {
    HotEosQueue queue(*eos_.hot(), FOLIA_GIVEN_EPS);
    for (int n = 0; n < 2 * count_; ++n) {
      HotState& state = states_[n];
      // A row shorter than a Pack has padding, which may hold NaN.
      const Mask filled = (state.rho > 0.0) & (abs(state.eps + state.temperature) >= 0.0);
      eos_.hot()->move_into_range(state);
      queue.add(state, filled);
    }
    queue.flush();
    for (int n = 0; n < 2 * count_; ++n) {
      thermal_.eps[n] = states_[n].eps;
      thermal_.press[n] = states_[n].press;
      thermal_.sound_speed_squared[n] = states_[n].cs2;
    }
  }

  FOLIA_INLINE FaceSide<axis> side(int n, const FaceMetric<axis>& metric) const {
    // An EOS whose range stops short of zero would give a vacuum some pressure.
    const Pack press = select(rho_[n] < eos_.lowest_density(), Pack{}, thermal_.press[n]);
    return {{rho_[n], thermal_.eps[n], press, u_u_[n]}, thermal_.sound_speed_squared[n], metric};
  }

  EosPacks<2 * capacity> thermal_;
  std::array<HotState, hot ? 2 * capacity : 0> states_;
  std::array<Pack, 2 * capacity> rho_;
  std::array<Vec<Pack>, 2 * capacity> u_u_;
  std::array<Vec<int>, capacity> places_;
  View adm_, fluxes_;
  const EquationOfState& eos_;
  int count_ = 0;
};

template <int axis, bool hot>
void write_fluxes_along(const Tile& tile, View adm, const EquationOfState& eos, View fluxes) {
  const int cells = tile.cells(0), stride = cells + 2 + lanes;
  const int size = (hot ? end::hot_count : end::count) * stride;
  double* scratch = tile.scratch(4 * size);
  const auto view = [&](int n) { return View(scratch + n * size, stride); };
  RowEnds here{view(0), view(1)}, before{view(2), view(3)};
  const View own = tile.own();
  FaceQueue<axis, hot> queue(adm, fluxes, eos);
  const auto reconstruct = [&](View row, int length) {
    here.reconstruct(row, length, own.stride(axis));
    if constexpr (hot) here.reconstruct_hot(row, eos.hot()->fields(row), length, own.stride(axis));
  };

  if constexpr (axis == 0) {
    for (int k = 0; k < tile.cells(2); ++k)
      for (int j = 0; j < tile.cells(1); ++j) {
        reconstruct(own.at(-1, j, k), cells + 2);
        for_each_pack_of(
            cells + 1, [&](int i) { queue.add(here.upper.at(i), here.lower.at(i + 1), i, j, k); });
      }
  } else {
    for (int across = 0; across < tile.cells(3 - axis); ++across)
      for (int along = -1; along <= tile.cells(axis); ++along) {
        const int j = axis == 1 ? along : across, k = axis == 1 ? across : along;
        std::swap(here, before);
        reconstruct(own.at(0, j, k), cells);
        if (along < 0) continue;
        for_each_pack_of(cells,
                         [&](int i) { queue.add(before.upper.at(i), here.lower.at(i), i, j, k); });
      }
  }
  queue.flush();
}

template <bool hot>
void write_fluxes(const Tile& tile, const EquationOfState& eos, const FoliaMatterRates& out) {
  const View adm = tile.adm(2);
  write_fluxes_along<0, hot>(tile, adm, eos, out.fluxes[0]);
  write_fluxes_along<1, hot>(tile, adm, eos, out.fluxes[1]);
  write_fluxes_along<2, hot>(tile, adm, eos, out.fluxes[2]);
}

}  // namespace

void write_ppm_fluxes(const Tile& tile, const EquationOfState& eos, const FoliaMatterRates& out) {
  if (eos.hot() != nullptr)
    write_fluxes<true>(tile, eos, out);
  else
    write_fluxes<false>(tile, eos, out);
}

}  // namespace folia::hydro
