// The HLLE flux through a face normal to one axis.
#pragma once

#include "fluid.hpp"

namespace folia::hydro {

template <int axis>
struct FaceMetric {
  Pack alpha, beta;
  Sym<Pack> gamma_dd;
  Pack sqrt_gamma, gamma_uu_normal;

  FOLIA_INLINE explicit FaceMetric(View upper_cell) {
    const auto u = [&](int c, int n) {
      return load(upper_cell.row(c) + n * upper_cell.stride(axis));
    };
    const auto mean = [&](int c) { return 0.5 * (u(c, -1) + u(c, 0)); };
    const auto cubic = [&](int c) { return 1.125 * mean(c) - 0.0625 * (u(c, -2) + u(c, 1)); };
    // Beside a puncture the cubic can undershoot zero.
    const auto positive = [&](int c) { return max(cubic(c), 0.5 * min(u(c, -1), u(c, 0))); };

    // These three set the flux of mass. With their means, a star would lag behind its own field.
    alpha = positive(FOLIA_ADM_ALPHA);
    beta = cubic(FOLIA_ADM_BETA + axis);
    sqrt_gamma = positive(FOLIA_ADM_SQRT_GAMMA);
    // The mean of two metrics is a metric; a wider stencil's need not be.
    FOLIA_FOR_SYMMETRIC(i, j) gamma_dd(i, j) = mean(FOLIA_ADM_GAMMA + symmetric_index(i, j));
    gamma_uu_normal = adjugate(gamma_dd)(axis, axis) / determinant(gamma_dd);
  }
};

// One side of a face. State and flux lack their factor sqrt(gamma).
template <int axis>
struct FaceSide {
  Conserved state, flux;
  Pack slowest, fastest;

  FOLIA_INLINE FaceSide(const Primitives& fluid, Pack sound_speed_squared,
                        const FaceMetric<axis>& metric) {
    const auto [u_d, u_squared, W] = Motion(fluid.u_u, metric.gamma_dd);
    const Pack u = fluid.u_u[axis], p = fluid.press;

    // Each density is W times a factor, and W w^k = alpha u^k - beta^k W needs no division.
    const Pack W_w = metric.alpha * u - metric.beta * W;
    const Pack energy = fluid.rho * (W - 1.0) + (fluid.rho * fluid.eps + p) * W;
    state.D = fluid.rho * W;
    flux.D = fluid.rho * W_w;
    state.tau = energy * W - p;
    flux.tau = energy * W_w + metric.beta * p;
    FOLIA_FOR(i) {
      const Pack momentum = fluid.rho_h() * u_d[i];
      state.S_d[i] = momentum * W;
      flux.S_d[i] = momentum * W_w;
    }
    flux.S_d[axis] += metric.alpha * p;

    // Fits to nuclear matter can turn acausal at the densities of a collapse.
    const Pack c2 = min(sound_speed_squared, 1.0);
    const Pack norm = 1.0 + u_squared * (1.0 - c2);
    const Pack drift = u * W * (1.0 - c2);
    const Pack spread = sqrt(max(c2 * (metric.gamma_uu_normal * norm - u * u * (1.0 - c2)), 0.0));
    const Pack scale = metric.alpha / norm;
    slowest = scale * (drift - spread) - metric.beta;
    fastest = scale * (drift + spread) - metric.beta;
  }
};

template <int axis>
class Hlle {
 public:
  FOLIA_INLINE Hlle(const FaceSide<axis>& left, const FaceSide<axis>& right, Pack sqrt_gamma)
      : left_(left), right_(right) {
    // Keeps the fan open in dust at rest, where no wave moves.
    constexpr double least_speed = 1e-30;
    const Pack up = max(max(left.fastest, right.fastest), least_speed);
    const Pack down = min(min(left.slowest, right.slowest), -least_speed);
    const Pack scale = sqrt_gamma / (up - down);
    left_weight_ = scale * up;
    right_weight_ = scale * down;
    diffusion_ = scale * (up * down);
  }

  FOLIA_INLINE Conserved flux() const {
    const Conserved &left = left_.state, &right = right_.state;
    Conserved flux;
    flux.D = mix(left_.flux.D, right_.flux.D, right.D - left.D);
    flux.tau = mix(left_.flux.tau, right_.flux.tau, right.tau - left.tau);
    FOLIA_FOR(i) {
      flux.S_d[i] = mix(left_.flux.S_d[i], right_.flux.S_d[i], right.S_d[i] - left.S_d[i]);
    }
    return flux;
  }

  // Of D q, given q on each side.
  FOLIA_INLINE Pack carried_flux(Pack left, Pack right) const {
    return mix(left * left_.flux.D, right * right_.flux.D,
               right * right_.state.D - left * left_.state.D);
  }

 private:
  FOLIA_INLINE Pack mix(Pack left_flux, Pack right_flux, Pack jump) const {
    return left_weight_ * left_flux - right_weight_ * right_flux + diffusion_ * jump;
  }

  const FaceSide<axis>&left_, &right_;
  Pack left_weight_, right_weight_, diffusion_;
};

}  // namespace folia::hydro
