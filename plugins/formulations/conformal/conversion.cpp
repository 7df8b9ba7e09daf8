#include "conversion.hpp"

#include <algorithm>

#include "folia/stencil.hpp"

namespace folia::conformal {
namespace {

// Both vanish at a puncture, where differences and interpolation can overshoot.
constexpr double alpha_floor = 1e-4, phi_floor = 1e-4;

[[gnu::noinline]] Pack inverse_cube_root(Pack x) {
  for (int lane = 0; lane < lanes; ++lane) x[lane] = 1 / std::cbrt(x[lane]);
  return x;
}

// det^(-1/3). A step moves the determinant so little that a series nearly always serves.
FOLIA_INLINE Pack unit_determinant_factor(Pack det, const Batch& batch, int first_cell) {
  const Pack e = det - 1.0;
  const Pack series = 1.0 + e * (-1.0 / 3 + e * (2.0 / 9 + e * (-14.0 / 81 + e * (35.0 / 243))));
  const Mask far = abs(e) > 1e-3;
  if (!any(far)) [[likely]]
    return series;
  for (int lane = 0; lane < lanes; ++lane)
    if (det[lane] <= 0)
      batch.reject(first_cell + lane, "gamma_tilde", "its determinant is not positive");
  return select(far, inverse_cube_root(select(det > 0.0, det, broadcast(1.0))), series);
}

Pack conformal_factor(const View& adm) { return inverse_cube_root(adm.get(FOLIA_ADM_SQRT_GAMMA)); }

Sym<Pack> conformal_metric(const View& adm) {
  return scaled(adm.get_symmetric(FOLIA_ADM_GAMMA), square(conformal_factor(adm)));
}

// gamma^ij gamma^kl (d_l gamma_jk - d_j gamma_kl / 2), with the evolution's own stencil so that Z
// starts at zero. The second term vanishes only in the continuum.
template <int Order>
Vec<Pack> contracted_connection(const Stencil<Order>& stencil, const View& adm,
                                const Sym<Pack>& gamma_uu) {
  constexpr int reach = Stencil<Order>::reach;
  Vec<Pack> Gamma_d{};
  for (int l = 0; l < 3; ++l) {
    std::array<Sym<Pack>, 2 * reach + 1> line{};
    for (int n = -reach; n <= reach; ++n)
      if (n != 0)
        line[reach + n] = conformal_metric(adm.at(n * (l == 0), n * (l == 1), n * (l == 2)));
    Sym<Pack> d_gamma;
    for (int c = 0; c < 6; ++c)
      d_gamma.components[c] = stencil.first([&](int n) { return line[reach + n].components[c]; });
    for (int j = 0; j < 3; ++j)
      for (int k = 0; k < 3; ++k) Gamma_d[j] += gamma_uu(k, l) * d_gamma(j, k);
    Gamma_d[l] -= 0.5 * contract(gamma_uu, d_gamma);
  }
  return contract(gamma_uu, Gamma_d);
}

}  // namespace

template <int Order>
void set_from_adm(const Tile& tile, const View& own, Variant variant) {
  const Stencil<Order> stencil(tile.spacing());
  const View adm = tile.adm(Stencil<Order>::reach);
  tile.for_each_pack([&](int i, int j, int k) {
    const View from = adm.at(i, j, k), to = own.at(i, j, k);
    const Pack phi = conformal_factor(from);
    const Sym<Pack> gamma_dd = conformal_metric(from), gamma_uu = inverse(gamma_dd);
    const Sym<Pack> K_dd = scaled(from.get_symmetric(FOLIA_ADM_K), square(phi));
    to.set(slot::alpha, from.get(FOLIA_ADM_ALPHA));
    to.set(slot::beta, from.get_vector(FOLIA_ADM_BETA));
    to.set(slot::B, Vec<Pack>{});
    to.set(slot::phi, phi);
    to.set(slot::gamma, gamma_dd);
    to.set(slot::K, contract(gamma_uu, K_dd));
    to.set(slot::A, trace_free(K_dd, gamma_dd, gamma_uu));
    to.set(slot::Gamma_hat, contracted_connection(stencil, from, gamma_uu));
    if (variant.has_Theta) to.set(slot::Theta, Pack{});
  });
}
template void set_from_adm<4>(const Tile&, const View&, Variant);
template void set_from_adm<6>(const Tile&, const View&, Variant);
template void set_from_adm<8>(const Tile&, const View&, Variant);

// One component at a time: the row is often not in the cache yet, and this reads it in order.
void write_adm(const Batch& batch, const View& adm, Variant variant) {
  const View own = batch.own();
  constexpr int most_cells = 96;
  for (int first = 0, cells = batch.cells(); first < cells; first += most_cells) {
    const int packs = (std::min(most_cells, cells - first) + lanes - 1) / lanes;
    const auto for_each_pack = [&](const auto& body) __attribute__((always_inline)) {
      for (int p = 0; p < packs; ++p) body(own.at(first + p * lanes), adm.at(first + p * lanes), p);
    };
    std::array<Pack, most_cells / lanes> scale, third_of_K;
    for_each_pack([&](View u, View out, int p) {
      const Pack inverse_phi = 1.0 / u.get(slot::phi);
      scale[p] = square(inverse_phi);
      out.set(FOLIA_ADM_SQRT_GAMMA, scale[p] * inverse_phi);
      third_of_K[p] = (1.0 / 3) * load_variables(u, variant).K;
    });
    for_each_pack([](View u, View out, int) { out.set(FOLIA_ADM_ALPHA, u.get(slot::alpha)); });
    for (int c = 0; c < 3; ++c)
      for_each_pack(
          [c](View u, View out, int) { out.set(FOLIA_ADM_BETA + c, u.get(slot::beta + c)); });
    for (int c = 0; c < 6; ++c)
      for_each_pack([&](View u, View out, int p) {
        const Pack gamma = u.get(slot::gamma + c);
        out.set(FOLIA_ADM_GAMMA + c, scale[p] * gamma);
        out.set(FOLIA_ADM_K + c, scale[p] * (u.get(slot::A + c) + third_of_K[p] * gamma));
      });
  }
}

void enforce_algebraic_constraints(const Batch& batch, bool lapse_may_be_negative) {
  const View own = batch.own();
  for (int cell = 0; cell < batch.cells(); cell += lanes) {
    const View at = own.at(cell);
    const Pack factor =
        unit_determinant_factor(determinant(at.get_symmetric(slot::gamma)), batch, cell);
    const Sym<Pack> gamma_dd = scaled(at.get_symmetric(slot::gamma), factor);
    at.set(slot::gamma, gamma_dd);
    at.set(slot::A, trace_free(at.get_symmetric(slot::A), gamma_dd, adjugate(gamma_dd)));
    if (!lapse_may_be_negative) at.set(slot::alpha, max(at.get(slot::alpha), alpha_floor));
    at.set(slot::phi, max(at.get(slot::phi), phi_floor));
  }
}

}  // namespace folia::conformal
