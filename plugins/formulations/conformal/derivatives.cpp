#include "derivatives.hpp"

#include <utility>

#include "folia/stencil.hpp"

namespace folia::conformal {
namespace {

enum class Keep { nothing, gradient, laplacian, hessian };

// Lanes Shift, Shift + 1, ... of two Packs that overlap: `high` starts Gap cells after `low`.
template <int Shift, int Gap, int... Lane>
FOLIA_INLINE Pack between(Pack low, Pack high, std::integer_sequence<int, Lane...> /*lanes*/) {
  return __builtin_shufflevector(
      low, high, (Lane + Shift < lanes ? Lane + Shift : Lane + Shift - Gap + lanes)...);
}
template <int Shift, int Gap>
FOLIA_INLINE Pack between(Pack low, Pack high) {
  return between<Shift, Gap>(low, high, std::make_integer_sequence<int, lanes>{});
}

template <int Order>
class Pass {
 public:
  Pass(Segment& segment, double spacing, double dissipation)
      : segment_(segment), stencil_(spacing) {
    for (int p = 0; p < segment.packs; ++p) {
      const View at = segment.own.at(p * lanes);
      segment.derivatives[p].gamma_uu = adjugate(at.get_symmetric(slot::gamma));
      beta_[p] = at.get_vector(slot::beta);
      FOLIA_FOR(a) strength_[p][a] = dissipation + stencil_.upwind_strength * abs(beta_[p][a]);
    }
  }

  // One component at a time keeps the code small and reads each row of memory in order.
  template <Keep keep>
  [[gnu::noinline]] void sweep(int first, int end) const {
    const Stencil<Order> stencil = stencil_;
    const View own = segment_.own, rates = segment_.rates;
    const int packs = segment_.packs;
    for (int c = first; c < end; ++c)
      for (int p = 0; p < packs; ++p) {
        const View at = own.at(p * lanes).from(c);
        Derivatives& out = segment_.derivatives[p];
        Vec<Pack> d, transport;
        Sym<Pack> dd;
        FOLIA_FOR(a) {
          const auto u = [&](int n) __attribute__((always_inline)) {
            return load(at.data + n * at.stride(a));
          };
          d[a] = stencil.first(u);
          dd(a, a) = stencil.second(u);
          transport[a] = beta_[p][a] * d[a] + strength_[p][a] * stencil.dissipation(u);
        }
        if constexpr (keep == Keep::laplacian || keep == Keep::hessian) {
          dd(0, 1) = mixed_with_x(stencil, at, 1, d[1]);
          dd(0, 2) = mixed_with_x(stencil, at, 2, d[2]);
          dd(1, 2) = stencil.dd(at, 0, 1, 2);
        }
        rates.at(p * lanes).set(c, transport[0] + transport[1] + transport[2]);
        if constexpr (keep != Keep::nothing) out.gradients[c - slot::alpha] = d;
        if constexpr (keep == Keep::hessian) out.hessians[c - slot::alpha] = dd;
        if constexpr (keep == Keep::laplacian)
          out.laplace_gamma.components[c - slot::gamma] = contract(out.gamma_uu, dd);
      }
  }

 private:
  static constexpr int reach = Stencil<Order>::reach;

  FOLIA_INLINE static Pack mixed_with_x(const Stencil<Order>& stencil, const View& at, int axis,
                                        Pack centre) {
    if constexpr (reach > lanes) {
      return stencil.dd(at, 0, axis, 0);
    } else {
      const Pack left = stencil.d(at.at(-reach), 0, axis), right = stencil.d(at.at(reach), 0, axis);
      return stencil.first([&](int n) __attribute__((always_inline)) {
        if (n == -reach) return left;
        if (n == reach) return right;
        if (n == -1) return between<reach - 1, reach>(left, centre);
        if (n == -2) return between<reach - 2, reach>(left, centre);
        if (n == 1) return between<1, reach>(centre, right);
        return between<2, reach>(centre, right);
      });
    }
  }

  Segment& segment_;
  Stencil<Order> stencil_;
  std::array<Vec<Pack>, Segment::most_packs> beta_, strength_;
};

}  // namespace

template <int Order>
void differentiate(Segment& segment, int components, double spacing, double dissipation,
                   Prefetcher&) {
  const Pass<Order> pass(segment, spacing, dissipation);
  pass.template sweep<Keep::nothing>(0, slot::alpha);
  pass.template sweep<Keep::hessian>(slot::alpha, slot::gamma);
  pass.template sweep<Keep::laplacian>(slot::gamma, slot::K);
  pass.template sweep<Keep::gradient>(slot::K, components);
}
template void differentiate<4>(Segment&, int, double, double, Prefetcher&);
template void differentiate<6>(Segment&, int, double, double, Prefetcher&);

}  // namespace folia::conformal
