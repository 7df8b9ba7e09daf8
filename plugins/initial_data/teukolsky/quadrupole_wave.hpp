// Teukolsky's even-parity quadrupole wave, in units of its width.
//
// Phi = [F(t - r) - F(t + r)] / r, with F(x) = x exp(-x^2), is a regular scalar wave. For a
// constant trace-free Q_ij, h_ij is the transverse trace-free part of Q_ij Laplacian^2(Phi).
#pragma once

#include <cmath>

#include "folia/tensor.hpp"

namespace folia::teukolsky {

// F and its first `count` - 1 derivatives, by the recurrence of Hermite's polynomials.
template <int count>
std::array<double, count> profile(double x) {
  std::array<double, count> F;
  double previous = -std::exp(-x * x) / 2;
  F[0] = -2 * x * previous;
  for (int n = 1; n < count; ++n) {
    F[n] = -2 * (x * F[n - 1] + n * previous);
    previous = F[n - 1];
  }
  return F;
}

// (d / r dr)^l (d / dt)^n Phi, for l + n <= 5.
inline double scalar_wave(int l, int n, double t, double r) {
  double sum = 0;
  if (r < 0.5) {  // the closed form cancels near the origin, where Taylor's series is quick
    constexpr int terms = 16;
    const auto F = profile<2 * terms + 10>(t);
    double factor = -2;
    for (int j = 1; j <= l; ++j) factor /= 2 * j + 1;
    for (int k = 0; k < terms; ++k) {
      sum += factor * F[n + 2 * (l + k) + 1];
      factor *= r * r / ((2 * k + 2) * (2 * (l + k) + 3));
    }
    return sum;
  }
  const auto outgoing = profile<6>(t - r), ingoing = profile<6>(t + r);
  double factor = 1 / r;
  for (int j = 0; j < l; ++j) factor /= -r;
  for (int j = 0; j <= l; ++j) {
    const int order = n + l - j;
    sum += factor * (outgoing[order] - ((l - j) % 2 == 0 ? 1 : -1) * ingoing[order]);
    factor *= (l + j + 1) * (l - j) / (2 * (j + 1) * r);
  }
  return sum;
}

// h_ij for n = 0, and its time derivative for n = 1.
inline Sym<double> perturbation(const Sym<double>& Q, int n, double t, const Vec<double>& x) {
  const double r = sqrt(dot(x, x));
  const auto Phi = [&](int l, int extra) { return scalar_wave(l, n + extra, t, r); };
  const Vec<double> Qx = contract(Q, x);
  const double xQx = dot(x, Qx), second = Phi(2, 2), third = Phi(3, 0), fourth = Phi(4, 0);
  Sym<double> h = scaled(Q, Phi(0, 4) - 2 * Phi(1, 2) + Phi(2, 0));
  FOLIA_FOR_SYMMETRIC(i, j) {
    h(i, j) += (third - second) * (Qx[i] * x[j] + Qx[j] * x[i]) +
               xQx / 2 * ((i == j ? third + second : 0) + fourth * x[i] * x[j]);
  }
  return h;
}

// Q_ij x^i x^j is 2xy, 2yz, 2zz - xx - yy, 2xz or xx - yy, for m from -2 to 2.
inline Sym<double> quadrupole(int m) {
  constexpr std::array<Sym<double>, 5> patterns{{{{0, 1, 0, 0, 0, 0}},
                                                 {{0, 0, 0, 0, 1, 0}},
                                                 {{-1, 0, 0, -1, 0, 2}},
                                                 {{0, 0, 1, 0, 0, 0}},
                                                 {{1, 0, 0, -1, 0, 0}}}};
  return patterns.at(m + 2);
}

}  // namespace folia::teukolsky
