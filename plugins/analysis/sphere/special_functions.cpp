#include "sphere/special_functions.hpp"

#include <algorithm>
#include <boost/math/special_functions/jacobi.hpp>
#include <boost/math/special_functions/legendre.hpp>
#include <cmath>
#include <numbers>

namespace folia::sphere {

// Wigner's d^l_{m,-s} as a Jacobi polynomial, which is stable at any degree.
double harmonic(int spin, int l, int m, double theta) {
  const int degree = l - std::max(std::abs(m), std::abs(spin));
  if (degree < 0) return 0;
  const int a = std::abs(m + spin), b = std::abs(m - spin);
  double norm = (2 * l + 1) / (4 * std::numbers::pi);
  for (int n = 1; n <= a; ++n) norm *= static_cast<double>(degree + b + n) / (degree + n);
  const double sign = std::max(m, -spin) % 2 == 0 ? 1 : -1;
  return sign * std::sqrt(norm) * std::pow(std::sin(theta / 2), a) *
         std::pow(std::cos(theta / 2), b) *
         boost::math::jacobi<double>(degree, a, b, std::cos(theta));
}

std::vector<QuadratureNode> gauss_legendre(int count) {
  std::vector<QuadratureNode> nodes(count);
  int north = count / 2, south = north;
  for (const double x : boost::math::legendre_p_zeros<double>(count)) {
    const double slope = boost::math::legendre_p_prime(count, x);
    const double weight = 2 / ((1 - x * x) * slope * slope);
    nodes[--north] = {x, weight};
    nodes[south++] = {-x, weight};
  }
  return nodes;
}

}  // namespace folia::sphere
