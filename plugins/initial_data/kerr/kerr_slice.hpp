// A slice of constant Boyer-Lindquist time through Kerr's spacetime, with a puncture at its centre.
//
// The Boyer-Lindquist radius is R = r (1 + r_+ / 4r)^2. The horizon is then the sphere r = r_+ / 4,
// which stays above M / 4 at any spin; in quasi-isotropic coordinates it shrinks to a point.
#pragma once

#include "folia/tensor.hpp"

namespace folia::kerr {

struct SliceData {
  Sym<double> gamma, K;
};

// `spin` is J / M^2, and `x` is measured from the puncture. The tensors are built from a^i = J^i /
// M and n^i = x^i / r, so that they are regular on the axis and without spin. Radii below
// `least_radius` count as that.
inline SliceData slice_at(double mass, const Vec<double>& spin, const Vec<double>& x,
                          double least_radius = 0) {
  const double r = max(sqrt(dot(x, x)), least_radius);
  Vec<double> a, n;
  FOLIA_FOR(i) {
    a[i] = mass * spin[i];
    n[i] = x[i] / r;
  }
  const double a2 = dot(a, a), a_cos = dot(a, n), a2_sin2 = a2 - square(a_cos);
  const double r_plus = mass + sqrt(square(mass) - a2), r_minus = 2 * mass - r_plus;
  const double stretch = 1 + r_plus / (4 * r), R = r * square(stretch), R2 = square(R);
  const double Sigma = R2 + square(a_cos);
  const double A = square(R2 + a2) - (R - r_plus) * (R - r_minus) * a2_sin2;

  // The one-forms a sin^2(theta) dphi and a sin(theta) dtheta, times r.
  const Vec<double> azimuthal{a[1] * n[2] - a[2] * n[1], a[2] * n[0] - a[0] * n[2],
                              a[0] * n[1] - a[1] * n[0]};
  Vec<double> polar;
  FOLIA_FOR(i) polar[i] = a_cos * n[i] - a[i];

  const double isotropic = Sigma / square(r);
  const double radial = isotropic * r_minus / (R - r_minus);
  const double rotational = (Sigma + 2 * mass * R) / (Sigma * square(r));

  const double common = mass / (Sigma * sqrt(A * Sigma) * r);
  const double K_radial = common * (3 * R2 * R2 + 2 * a2 * R2 - a2 * a2 - (R2 - a2) * a2_sin2) *
                          stretch / sqrt(r * (R - r_minus));
  const double K_polar = -2 * common * R * a_cos * (1 - r_plus / (4 * r)) * sqrt((R - r_minus) / r);

  SliceData data;
  FOLIA_FOR_SYMMETRIC(i, j) {
    data.gamma(i, j) =
        (i == j ? isotropic : 0) + radial * n[i] * n[j] + rotational * azimuthal[i] * azimuthal[j];
    data.K(i, j) = (K_radial * n[i] + K_polar * polar[i]) * azimuthal[j] +
                   (K_radial * n[j] + K_polar * polar[j]) * azimuthal[i];
  }
  return data;
}

}  // namespace folia::kerr
