// The fluid at a face just below or above a star's surface. There p / rho falls linearly to zero,
// and rho as its power n. A polynomial through the kink would leak mass outwards and let it rain
// back, which is a star's largest error.
#pragma once

#include <numbers>

#include "face.hpp"

namespace folia::hydro {

// x^a for a from 1/4 to 3/4, by a line through the nearest powers that square roots give.
FOLIA_INLINE Pack rough_power(Pack x, Pack a) {
  const Pack half = sqrt(x), quarter = sqrt(half);
  return half + 4.0 * abs(a - 0.5) * (select(a < 0.5, quarter, half * quarter) - half);
}

// The three parabolas that make up the fifth-order value, each weighted by the squared density of
// its thinnest cell. So the value comes from inside the star.
class InwardWeights {
 public:
  template <class Line>
  FOLIA_INLINE explicit InwardWeights(const Line& rho) {
    const auto weight = [&](double share, int a, int b) {
      return share * (square(min(rho(a), rho(b))) + 1e-200);
    };
    weights_ = {weight(1, -2, -1), weight(6, -1, 1), weight(3, 1, 2)};
    const Pack scale = 1.0 / (6.0 * (weights_[0] + weights_[1] + weights_[2]));
    FOLIA_FOR(n) weights_[n] *= scale;
  }

  template <class Line>
  FOLIA_INLINE Pack at_face(const Line& u) const {
    return weights_[0] * (2.0 * u(-2) - 7.0 * u(-1) + 11.0 * u(0)) +
           weights_[1] * (5.0 * u(0) + 2.0 * u(1) - u(-1)) +
           weights_[2] * (2.0 * u(0) + 5.0 * u(1) - u(2));
  }

 private:
  Vec<Pack> weights_;
};

FOLIA_INLINE FaceState surface_state(const Side& side) {
  // Of the cell's own value. With more, a face could drain its cell within a step.
  constexpr double most = 6;
  const auto rho = side.line(stored::rho);
  const auto ratio = side.ratio(stored::press, stored::rho);
  const std::array<Pack, 5> ratios{ratio(-2), ratio(-1), ratio(0), ratio(1), ratio(2)};
  const auto e = [&](int n) { return ratios[n + 2]; };

  const Mask face_is_outer = rho(-1) > rho(1);
  const auto below = [&](const auto& u, int n) { return select(face_is_outer, u(-n), u(n)); };
  const Pack slope = max(max(below(e, 2) - below(e, 1), below(e, 1) - e(0)), e(0) - below(e, -1));
  const Pack stiffness =
      below(side.line(stored::cs2), 1) * (1.0 + below(side.line(stored::eps), 1) + below(e, 1));
  const Pack per_gamma = min(max(broadcast(0.25), below(e, 1) / stiffness), 0.75);
  const Pack n = per_gamma / (1.0 - per_gamma);
  // The share of the cell that such a profile fills, to hold the cell's mass. The factor stands for
  // (n + 1)^(1 / (n + 1)), which varies little.
  const Pack filled = std::numbers::sqrt2 * rough_power(e(0) / slope, per_gamma);
  const Mask cut = filled < 1.0;

  const InwardWeights inward(rho);
  const Pack cut_rho = select(face_is_outer, Pack{}, (n + 1.0) * rho(0) / filled);
  const Pack face_rho = min(max(Pack{}, select(cut, cut_rho, inward.at_face(rho))), most * rho(0));
  const Pack face_e = select(cut, slope * filled, min(max(inward.at_face(e), 0.0), most * e(0)));

  FaceState state = FaceState::of_cell(side);
  state.fluid.rho = face_rho;
  // The smooth flux further in is not p but p - h^2 p'' / 24. With p itself here, the surface would
  // be under a pressure of its own.
  const Pack curvature = n * (n + 1.0) * square(slope / face_e);
  state.fluid.press = face_rho * face_e * max(Pack{}, 1.0 - curvature / 24.0);
  state.fluid.eps += n * (face_e - e(0));
  return state;
}

}  // namespace folia::hydro
