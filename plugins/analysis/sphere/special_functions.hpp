// Spin-weighted spherical harmonics and Gauss-Legendre quadrature.
#pragma once

#include <vector>

namespace folia::sphere {

// sY_lm(theta, phi) = harmonic(s, l, m, theta) exp(i m phi), with the Condon-Shortley phase and
// -2Y_22 = sqrt(5 / 64 pi) (1 + cos theta)^2 exp(2 i phi). Zero where |m| or |s| exceeds l.
double harmonic(int spin, int l, int m, double theta);

struct QuadratureNode {
  double x, weight;
};

// An even number of nodes in (-1, 1), descending.
std::vector<QuadratureNode> gauss_legendre(int count);

}  // namespace folia::sphere
