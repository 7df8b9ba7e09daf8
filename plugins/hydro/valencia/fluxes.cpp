#include "fluxes.hpp"

#include <algorithm>

#include "hlle.hpp"
#include "ppm.hpp"

namespace folia::hydro {
namespace {

// Gathers Packs of reconstructed faces, so that one call of the EOS serves many.
template <int axis>
class FaceQueue {
 public:
  FaceQueue(View own, View adm, View fluxes, const EquationOfState& eos)
      : own_(own), adm_(adm), fluxes_(fluxes), eos_(eos) {}

  FOLIA_INLINE void add(int i, int j, int k) {
    const View cell = own_.at(i, j, k);
    const std::ptrdiff_t stride = cell.stride(axis);
    const double* rho_row = cell.row(stored::rho);
    // Between empty cells PPM gives two empty states, so this shortcut changes no result.
    if (!any(load(rho_row - stride) + load(rho_row) > 0.0)) {
      clear(fluxes_.at(i, j, k), stored::conserved_count);
      return;
    }
    const int left = 2 * count_, right = left + 1;
    const FaceValues rho = ppm_keeping_peaks(rho_row, stride);
    rho_[left] = rho.left;
    rho_[right] = rho.right;
    thermal_.rho[left] = eos_.in_range(rho.left);
    thermal_.rho[right] = eos_.in_range(rho.right);
    const FaceValues eps = reconstruct_eps(cell.row(stored::eps), rho_row, stride, rho);
    thermal_.eps[left] = eps.left;
    thermal_.eps[right] = eps.right;
    for (int c = 0; c < 3; ++c) {
      const FaceValues u = ppm(cell.row(stored::W_vel + c), stride);
      u_u_[left][c] = u.left;
      u_u_[right][c] = u.right;
    }
    places_[count_] = {i, j, k};
    if (++count_ == capacity) flush();
  }

  void flush() {
    if (count_ == 0) return;
    eos_.evaluate(thermal_, 2 * count_);
    for (int n = 0; n < count_; ++n) {
      const auto [i, j, k] = places_[n];
      const FaceMetric<axis> metric(adm_.at(i, j, k));
      hlle(side(2 * n, metric), side(2 * n + 1, metric), metric.sqrt_gamma)
          .write(fluxes_.at(i, j, k));
    }
    count_ = 0;
  }

 private:
  static constexpr int capacity = 8;

  FOLIA_INLINE FaceSide<axis> side(int n, const FaceMetric<axis>& metric) const {
    // An EOS whose range stops short of zero would give a vacuum some pressure.
    const Pack press = select(rho_[n] < eos_.lowest_density(), Pack{}, thermal_.press[n]);
    return {{rho_[n], thermal_.eps[n], press, u_u_[n]}, thermal_.sound_speed_squared[n], metric};
  }

  EosPacks<2 * capacity> thermal_;
  std::array<Pack, 2 * capacity> rho_;
  std::array<Vec<Pack>, 2 * capacity> u_u_;
  std::array<Vec<int>, capacity> places_;
  View own_, adm_, fluxes_;
  const EquationOfState& eos_;
  int count_ = 0;
};

template <int axis>
void write_fluxes_along(const Tile& tile, View adm, const EquationOfState& eos, View fluxes) {
  Vec<int> faces{tile.cells(0), tile.cells(1), tile.cells(2)};
  ++faces[axis];
  // The last Pack of a row overlaps the one before, since the extra face has no padding to read.
  const int last = std::max(faces[0] - lanes, 0);
  FaceQueue<axis> queue(tile.own(), adm, fluxes, eos);
  for (int k = 0; k < faces[2]; ++k)
    for (int j = 0; j < faces[1]; ++j)
      for (int i = 0; i < faces[0]; i += lanes) queue.add(std::min(i, last), j, k);
  queue.flush();
}

}  // namespace

void write_fluxes(const Tile& tile, View adm, const EquationOfState& eos,
                  const FoliaMatterRates& out) {
  write_fluxes_along<0>(tile, adm, eos, out.fluxes[0]);
  write_fluxes_along<1>(tile, adm, eos, out.fluxes[1]);
  write_fluxes_along<2>(tile, adm, eos, out.fluxes[2]);
}

}  // namespace folia::hydro
