// The Sommerfeld condition holds for the gauge, Theta, K and the gravitational waves. The rest of
// the geometry follows from those through the definition of the extrinsic curvature and through the
// constraints, which a slow drift of the coordinates also obeys. docs/boundaries.md has the
// reasons.
#include "folia/plugin.hpp"
#include "sommerfeld.hpp"

namespace folia {
namespace {

// Rates, in units of one over the spacing.
constexpr double smoothing_across = 0.15, smoothing_along = 0.3, Gamma_hat_relaxation = 0.2;

// The first component of each field of the formulation.
struct Slots {
  explicit Slots(const Host& host)
      : alpha(needed(host, "alpha")),
        beta(needed(host, "beta")),
        B(needed(host, "B")),
        phi(needed(host, "phi")),
        gamma(needed(host, "gamma_tilde")),
        A(needed(host, "A_tilde")),
        Gamma_hat(needed(host, "Gamma_hat")),
        Theta(needed(host, "Theta")),
        evolves_K_hat(host.is_provided("K_hat")),
        K(needed(host, evolves_K_hat ? "K_hat" : "trace_K")) {}

  static int needed(const Host& host, const std::string& field) {
    if (host.is_provided(field)) return host.stored_component(field);
    throw std::runtime_error(
        "it needs a conformal Z4 formulation, such as ccz4 or z4c, and this "
        "run evolves no field \"" +
        field + '"');
  }

  // The trace K from a view of the fields, or its rate from a view of theirs.
  FOLIA_INLINE Pack trace_K(const View& at) const {
    return evolves_K_hat ? at.get(K) + 2.0 * at.get(Theta) : at.get(K);
  }

  int alpha, beta, B, phi, gamma, A, Gamma_hat, Theta;
  bool evolves_K_hat;
  int K;
};

// One Pack of cells in the layers. The last index of a derivative is that of its direction.
struct Geometry {
  Geometry(const Slots& slot, const View& at, const BoundaryStencil& stencil, double spacing)
      : alpha(at.get(slot.alpha)),
        phi(at.get(slot.phi)),
        K(slot.trace_K(at)),
        beta_u(at.get_vector(slot.beta)),
        gamma_dd(at.get_symmetric(slot.gamma)),
        gamma_uu(inverse(gamma_dd)),
        A_dd(at.get_symmetric(slot.A)) {
    const auto gradient = [&, scale = 1 / spacing](int c) {
      const Vec<Pack> rise = stencil.differences(at, c);
      return Vec<Pack>{scale * rise[0], scale * rise[1], scale * rise[2]};
    };
    d_phi = gradient(slot.phi);
    d_K = gradient(slot.K);
    if (slot.evolves_K_hat) {
      const Vec<Pack> d_Theta = gradient(slot.Theta);
      FOLIA_FOR(i) d_K[i] += 2.0 * d_Theta[i];
    }
    FOLIA_FOR(i) d_beta[i] = gradient(slot.beta + i);
    for (int c = 0; c < 6; ++c) {
      d_gamma.components[c] = gradient(slot.gamma + c);
      d_A.components[c] = gradient(slot.A + c);
    }
    div_beta = d_beta[0][0] + d_beta[1][1] + d_beta[2][2];
    Gamma_u = contract(gamma_uu, divergence(d_gamma));
  }

  // gamma^jk d_k T_ij
  Vec<Pack> divergence(const Sym<Vec<Pack>>& d_T) const {
    Vec<Pack> sum{};
    FOLIA_FOR(i)
      FOLIA_FOR(j)
        FOLIA_FOR(k) sum[i] += gamma_uu(j, k) * d_T(i, j)[k];
    return sum;
  }

  // Eq. (1) of arXiv:1307.7391
  Pack gamma_rate(int i, int j) const {
    Pack lie = dot(beta_u, d_gamma(i, j)) - (2.0 / 3) * gamma_dd(i, j) * div_beta;
    FOLIA_FOR(k) lie += gamma_dd(i, k) * d_beta[k][j] + gamma_dd(j, k) * d_beta[k][i];
    return -2.0 * alpha * A_dd(i, j) + lie;
  }

  // Eq. (3)
  Pack phi_rate() const { return (1.0 / 3) * phi * (alpha * K - div_beta) + dot(beta_u, d_phi); }

  // M_i = gamma^jk d_k A_ij - A_ij (Gamma^j + 3 gamma^jk d_k phi / phi) - A^jk d_i gamma_jk / 2
  //       - 2 d_i K / 3, in vacuum
  Vec<Pack> momentum_constraint() const {
    Vec<Vec<Pack>> A_du;
    FOLIA_FOR(i) A_du[i] = contract(gamma_uu, Vec<Pack>{A_dd(i, 0), A_dd(i, 1), A_dd(i, 2)});
    Vec<Pack> M = divergence(d_A);
    const Vec<Pack> A_Gamma = contract(A_dd, Gamma_u);
    FOLIA_FOR(i) M[i] -= A_Gamma[i] + 3.0 * dot(A_du[i], d_phi) / phi + (2.0 / 3) * d_K[i];
    FOLIA_FOR(j)
      FOLIA_FOR(k) {
        Pack A_uu{};
        FOLIA_FOR(l) A_uu += gamma_uu(j, l) * A_du[l][k];
        FOLIA_FOR(i) M[i] -= 0.5 * A_uu * d_gamma(j, k)[i];
      }
    return M;
  }

  Pack alpha, phi, K, div_beta{};
  Vec<Pack> beta_u, Gamma_u{}, d_phi{}, d_K{};
  Sym<Pack> gamma_dd, gamma_uu, A_dd;
  Vec<Vec<Pack>> d_beta{};
  Sym<Vec<Pack>> d_gamma{}, d_A{};
};

// The layers' dissipation, times the spacing: a third difference across the boundary, and a fourth
// along it.
Pack smoothing(const View& at, int c, const BoundaryStencil& stencil) {
  Pack sum{};
  FOLIA_FOR(axis) {
    const int outward = stencil.outward(axis);
    const std::ptrdiff_t step = (outward > 0 ? -1 : 1) * at.stride(axis);
    const auto u = [&](int n) { return load(at.row(c) + n * step) - at.get(c); };
    if (outward != 0)
      sum += smoothing_across * (u(3) + 3.0 * (u(1) - u(2)));
    else
      sum += smoothing_along / 16 * (4.0 * (u(1) + u(-1)) - (u(2) + u(-2)));
  }
  return sum;
}

// Changes a trace-free tensor so that T_ij n^j = wanted_i. Its transverse trace-free part stays.
void set_radial_part(Sym<Pack>& T, const Vec<Pack>& n, const Vec<Pack>& wanted) {
  Vec<Pack> change = contract(T, n);
  FOLIA_FOR(i) change[i] = wanted[i] - change[i];
  const Pack radial = dot(change, n);
  FOLIA_FOR_SYMMETRIC(i, j)
    T(i, j) += n[i] * change[j] + n[j] * change[i] - 0.5 * radial * (n[i] * n[j] + double(i == j));
}

class ConstraintPreserving {
 public:
  static constexpr const char* name = "constraint_preserving";
  static constexpr const char* kind = "boundary";
  static constexpr const char* help =
      "Lets waves leave and the coordinates drift, while the constraints hold. For ccz4 and z4c.";
  static Options options() { return {}; }

  explicit ConstraintPreserving(const Host& host)
      : slot_(host), components_(evolved_components(host)) {
    // Each layer amplifies the shortest waves on their way out, the more so the longer the step is.
    for (const StoredField& field : host.stored_fields())
      if (field.reach > 4 && host.time_step() > 0.451 * host.spacing())
        throw std::runtime_error(
            "with the five layers of eighth order, it is unstable unless time.courant is 0.45 or "
            "less");
  }

  void boundary(const Tile& tile, const FoliaInterior& interior, const View& rates) const {
    const BoundaryStencil stencil(tile, interior);
    write_sommerfeld_rates(components_, tile, stencil, rates);
    tile.for_each_pack([&](int i, int j, int k) {
      correct(tile.own().at(i, j, k), tile.position(i, j, k), stencil, tile.spacing(),
              rates.at(i, j, k));
    });
  }

 private:
  // The rates arrive as Sommerfeld's.
  void correct(const View& at, const Vec<Pack>& x, const BoundaryStencil& stencil, double spacing,
               const View& rates) const {
    const Geometry g(slot_, at, stencil, spacing);
    const Pack inverse_radius = 1.0 / sqrt(dot(x, x));

    // Nothing in the equations below damps a distortion of the coordinates, so these fields keep a
    // share of their Sommerfeld rates, which vanishes with the spacing.
    const auto blended = [&, share = spacing * inverse_radius](int c, Pack rate) {
      return rate + share * (rates.get(c) - rate);
    };
    const auto set_metric_rate = [&](int c, Pack rate) {
      rates.set(c, blended(c, rate) + smoothing(at, c, stencil) / spacing);
    };
    FOLIA_FOR_SYMMETRIC(i, j)
      set_metric_rate(slot_.gamma + symmetric_index(i, j), g.gamma_rate(i, j));
    set_metric_rate(slot_.phi, g.phi_rate());

    // In the Gamma-driver, Gamma_hat changes as B does, but for the damping. Z^i is driven to zero.
    FOLIA_FOR(i) {
      const int c = slot_.Gamma_hat + i;
      const Pack twice_Z = at.get(c) - g.Gamma_u[i];
      rates.set(c, blended(c, rates.get(slot_.B + i)) - Gamma_hat_relaxation / spacing * twice_Z);
    }

    // d/dt (A_ij n^j - 2 K n_i / 3) = -M_i, of which the radial derivatives are Sommerfeld's.
    const Vec<Pack> M = g.momentum_constraint();
    Vec<Pack> n, radial_rate;
    FOLIA_FOR(i) {
      n[i] = x[i] * inverse_radius;
      radial_rate[i] = (2.0 / 3) * n[i] * slot_.trace_K(rates) - M[i];
    }
    Sym<Pack> A_rate = rates.get_symmetric(slot_.A);
    set_radial_part(A_rate, n, radial_rate);
    rates.set(slot_.A, A_rate);
  }

  Slots slot_;
  std::vector<EvolvedComponent> components_;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::ConstraintPreserving)
