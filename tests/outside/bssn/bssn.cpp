// The BSSN equations in vacuum, with harmonic slicing and no shift, from the SDK's geometry.
#include <folia/geometry.hpp>
#include <folia/math.hpp>
#include <folia/plugin.hpp>
#include <folia/stencil.hpp>

using namespace folia;

class Bssn {
 public:
  static constexpr const char *name = "bssn", *kind = "formulation", *help = "BSSN without shift.";
  static Options options() { return {}; }

  explicit Bssn(const Host& host) {
    const auto declare = [&](const char* field, int tensor, double asymptote) {
      host.declare({.name = field, .tensor = tensor, .reach = 2, .asymptote = asymptote});
    };
    declare("log_alpha", FOLIA_SCALAR_FIELD, 0);
    declare("phi", FOLIA_SCALAR_FIELD, 1);
    declare("trace_K", FOLIA_SCALAR_FIELD, 0);
    declare("gamma_tilde", FOLIA_SYMMETRIC_FIELD, 1);
    declare("A_tilde", FOLIA_SYMMETRIC_FIELD, 0);
    declare("Gamma_tilde", FOLIA_VECTOR_FIELD, 0);
  }

  void initialise(const Tile& tile, const View& own) const {
    const Stencil<4> stencil(tile.spacing());
    const View spacetime = tile.adm(2);
    tile.for_each_pack([&](int i, int j, int k) {
      const View adm = spacetime.at(i, j, k), to = own.at(i, j, k);
      const Sym<Pack> gamma_dd = adm.get_symmetric(FOLIA_ADM_GAMMA);
      const Sym<Pack> gamma_uu = inverse(gamma_dd), K_dd = adm.get_symmetric(FOLIA_ADM_K);
      const Pack phi = 1.0 / cbrt(adm.get(FOLIA_ADM_SQRT_GAMMA)), K = contract(gamma_uu, K_dd);
      to.set(log_lapse, log(adm.get(FOLIA_ADM_ALPHA)));
      to.set(factor, phi);
      to.set(trace, K);
      to.set(metric, scaled(gamma_dd, square(phi)));
      to.set(curvature, scaled(plus(K_dd, -K / 3.0, gamma_dd), square(phi)));
      // Gamma^i = -d_j gamma_tilde^ij
      Vec<Pack> Gamma_u{};
      for (int a = 0; a < 3; ++a)
        for (int b = 0; b < 3; ++b)
          Gamma_u[a] -= stencil.first([&](int n) {
            const View near(adm.data + n * adm.stride(b), adm.component);
            return inverse(near.get_symmetric(FOLIA_ADM_GAMMA))(a, b) *
                   pow(near.get(FOLIA_ADM_SQRT_GAMMA), 2.0 / 3);
          });
      to.set(connection, Gamma_u);
    });
  }

  void rates(const Tile& tile, const View& out) const {
    const Stencil<4> stencil(tile.spacing());
    tile.for_each_pack([&](int i, int j, int k) {
      write_rates(stencil, tile.own().at(i, j, k), out.at(i, j, k));
    });
  }

  void complete(const Batch& /*batch*/) const {}

  void to_adm(const Batch& batch, const View& adm) const {
    for (int i = 0; i < batch.cells(); i += lanes) {
      const View from = batch.own().at(i), to = adm.at(i);
      const Sym<Pack> gamma_dd = from.get_symmetric(metric);
      const Pack scale = 1.0 / square(from.get(factor));
      to.set(FOLIA_ADM_ALPHA, exp(from.get(log_lapse)));
      to.set(FOLIA_ADM_BETA, Vec<Pack>{});
      to.set(FOLIA_ADM_GAMMA, scaled(gamma_dd, scale));
      to.set(FOLIA_ADM_K,
             scaled(plus(from.get_symmetric(curvature), from.get(trace) / 3.0, gamma_dd), scale));
      to.set(FOLIA_ADM_SQRT_GAMMA, scale / from.get(factor));
    }
  }

 private:
  static constexpr int log_lapse = 0, factor = 1, trace = 2, metric = 3, curvature = 9,
                       connection = 15;

  // a + weight b
  static Sym<Pack> plus(Sym<Pack> a, Pack weight, const Sym<Pack>& b) {
    FOLIA_FOR_SYMMETRIC(i, j) a(i, j) += weight * b(i, j);
    return a;
  }

  static void write_rates(const Stencil<4>& stencil, const View& at, const View& out) {
    const Pack alpha = exp(at.get(log_lapse)), phi = at.get(factor), K = at.get(trace);
    const Sym<Pack> gamma_dd = at.get_symmetric(metric), gamma_uu = inverse(gamma_dd);
    const Sym<Pack> A_dd = at.get_symmetric(curvature);
    std::array<Vec<Pack>, connection + 3> d;
    std::array<Sym<Pack>, curvature> dd;
    for (int c = 0; c < connection + 3; ++c) d[c] = stencil.gradient(at, c);
    for (int c = 0; c < curvature; ++c) dd[c] = stencil.hessian(at, c);
    Sym<Vec<Pack>> d_gamma;
    Sym<Pack> laplace_gamma;
    for (int c = 0; c < 6; ++c) {
      d_gamma.components[c] = d[metric + c];
      laplace_gamma.components[c] = contract(gamma_uu, dd[metric + c]);
    }
    Vec<Pack> d_alpha;
    Sym<Pack> dd_alpha;
    FOLIA_FOR(i) d_alpha[i] = alpha * d[log_lapse][i];
    FOLIA_FOR_SYMMETRIC(i, j)
      dd_alpha(i, j) = alpha * dd[log_lapse](i, j) + d_alpha[i] * d[log_lapse][j];

    using namespace geometry;
    const Connection Gamma = connection_of(gamma_uu, d_gamma);
    const ConformalFactor conformal(phi, d[factor], gamma_uu);
    const SplitTensor ricci = physical_ricci(
        conformal_ricci(gamma_dd, gamma_uu, d_gamma, laplace_gamma, Gamma, &d[connection], Gamma.u),
        conformal, covariant_hessian(Gamma, d[factor], dd[factor]), gamma_uu);
    const SplitTensor DD_alpha =
        physical_hessian(covariant_hessian(Gamma, d_alpha, dd_alpha), conformal, d_alpha);

    Sym<Pack> A_uu{}, AA_dd{};
    FOLIA_FOR_SYMMETRIC(i, j)
      for (int k = 0; k < 3; ++k)
        for (int l = 0; l < 3; ++l) {
          A_uu(i, j) += gamma_uu(i, k) * gamma_uu(j, l) * A_dd(k, l);
          AA_dd(i, j) += A_dd(i, k) * A_dd(j, l) * gamma_uu(k, l);
        }
    Sym<Pack> source = plus(scaled(ricci.part_dd, alpha), broadcast(-1), DD_alpha.part_dd);
    source = plus(source, contract(gamma_uu, source) / -3.0, gamma_dd);

    out.set(log_lapse, -alpha * K);
    out.set(factor, alpha * phi * K / 3.0);
    out.set(trace, alpha * (contract(A_uu, A_dd) + square(K) / 3.0) -
                       physical_trace(DD_alpha, phi, gamma_uu));
    out.set(metric, scaled(A_dd, -2.0 * alpha));
    out.set(curvature,
            plus(plus(scaled(source, square(phi)), alpha * K, A_dd), -2.0 * alpha, AA_dd));
    FOLIA_FOR(i)
      out.set(connection + i,
              2.0 * alpha *
                      (contract(Gamma.udd[i], A_uu) - 3.0 * contract(A_uu, conformal.d_log)[i] -
                       2.0 / 3 * contract(gamma_uu, d[trace])[i]) -
                  2.0 * contract(A_uu, d_alpha)[i]);
  }
};

FOLIA_PLUGIN(Bssn)
