#include "sphere/sphere_grid.hpp"

#include <cmath>
#include <numbers>

#include "sphere/special_functions.hpp"

namespace folia::sphere {

SphereGrid::SphereGrid(int rings) {
  rings += rings % 2;
  const double phi_step = std::numbers::pi / rings;
  for (int p = 0; p < 2 * rings; ++p) phi.push_back((p + 0.5) * phi_step);
  for (const auto& [z, weight] : gauss_legendre(rings)) {
    theta.push_back(std::acos(z));
    const double rho = std::sqrt(1 - z * z);
    for (const double angle : phi) {
      const double c = std::cos(angle), s = std::sin(angle);
      directions.push_back(
          {{rho * c, rho * s, z}, {{{z * c, z * s, -rho}, {-s, c, 0}}}, weight * phi_step});
    }
  }
}

}  // namespace folia::sphere
