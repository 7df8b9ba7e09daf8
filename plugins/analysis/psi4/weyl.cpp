#include "psi4/weyl.hpp"

namespace folia::waves {

using namespace sphere;

WeylScalars weyl_scalars(const Direction& direction, const Geometry& geometry) {
  const Tensor &gamma_dd = geometry.gamma, &K_dd = geometry.K;
  const Tensor gamma_uu = inverse(gamma_dd);
  const auto unit = [&](const Vector& v) { return times(1 / sqrt(project(gamma_dd, v, v)), v); };
  const Vector s = unit(contract(gamma_uu, direction.radial));
  const Vector e_phi = unit(direction.tangent[1]);
  const Vector e_theta =
      unit(added(direction.tangent[0], -project(gamma_dd, direction.tangent[0], e_phi), e_phi));

  // E_ij = R_ij + K K_ij - K_ik K^k_j
  const auto K_row = [&](int i) { return Vector{K_dd(i, 0), K_dd(i, 1), K_dd(i, 2)}; };
  Tensor electric = ricci(geometry);
  FOLIA_FOR_SYMMETRIC(i, j) {
    electric(i, j) += contract(gamma_uu, K_dd) * K_dd(i, j) - project(gamma_uu, K_row(i), K_row(j));
  }

  const Vec<Tensor> Gamma_udd = christoffel(geometry);
  Vec<Tensor> D_K = geometry.d_K;
  for (int k = 0; k < 3; ++k)
    FOLIA_FOR_SYMMETRIC(i, j)
      FOLIA_FOR(l) {
        D_K[k](i, j) -= Gamma_udd[l](k, i) * K_dd(l, j) + Gamma_udd[l](k, j) * K_dd(i, l);
      }

  // Psi4 = [s^k (D_k K_ij - D_(i K_j)k) - E_ij] mbar^i mbar^j, mbar = (e_theta - i e_phi) / sqrt(2)
  Tensor outgoing = scaled(electric, -1.0);
  FOLIA_FOR_SYMMETRIC(i, j)
    FOLIA_FOR(k) {
      outgoing(i, j) += s[k] * (D_K[k](i, j) - (D_K[i](j, k) + D_K[j](i, k)) / 2);
    }
  return {{(project(outgoing, e_theta, e_theta) - project(outgoing, e_phi, e_phi)) / 2,
           -project(outgoing, e_theta, e_phi)},
          project(electric, s, s) / 2};
}

}  // namespace folia::waves
