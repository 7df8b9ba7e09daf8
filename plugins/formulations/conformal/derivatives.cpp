#include "derivatives.hpp"

#include "folia/stencil.hpp"

namespace folia::conformal {
namespace {

using detail::line;

// What a sweep keeps of a component, besides its advection. Each includes the gradient.
enum class Keep { nothing, gradient, ripple, laplacian, hessian };

// Hides how a value changes in a loop. GCC would otherwise step one pointer for each row of the
// stencil, and keep most of them on the stack.
template <class T>
FOLIA_INLINE T opaque(T value) {
  asm("" : "+r"(value));
  return value;
}

// No field is smooth at a puncture, so dissipation there violates the constraints, and CCZ4 turns
// what leaks out into a drift of the mass. A horizon lies near phi = 1/2; stable stars are above
// it.
FOLIA_INLINE Pack fade_at_punctures(Pack phi) { return min(square(square(2.0 * phi)), 1.0); }

// One component at a time keeps the code small, and lets the rows of a segment share what they
// bring into the L1 cache.
template <int Order>
class Pass {
 public:
  Pass(Segment& segment, double spacing, double dissipation)
      : segment_(segment),
        first_scale_(Differences::first_scale / spacing),
        second_scale_(Differences::second_scale / square(spacing)) {
    for (int j = 0, n = 0; j < segment.rows; ++j)
      for (int p = 0; p < segment.packs; ++p, ++n) {
        const View at = segment.own.at(p * lanes, j);
        // The determinant is one.
        segment.derivatives[n].gamma_uu = adjugate(at.get_symmetric(slot::gamma));
        const Pack strength = dissipation * fade_at_punctures(at.get(slot::phi));
        FOLIA_FOR(a) {
          const Pack beta = at.get(slot::beta + a);
          transport_[n].advective[a] = Differences::upwind_scale / spacing * beta;
          transport_[n].dissipative[a] = Differences::dissipation_scale / spacing *
                                         (strength + Differences::upwind_strength * abs(beta));
        }
      }
  }

  template <Keep keep>
  void sweep(int first, int end) {
    for (int c = first; c < end; ++c) {
      along_axes<keep>(c);
      if constexpr (is_curved(keep)) {
        around_the_segment(c);
        across_axes<keep>(c);
      }
    }
  }

 private:
  using Differences = detail::Differences<Order>;
  static constexpr int reach = Stencil<Order>::reach;
  static constexpr bool is_curved(Keep keep) {
    return keep == Keep::laplacian || keep == Keep::hessian;
  }

  template <Keep keep>
  [[gnu::noinline]] void along_axes(int c) {
    const View own = segment_.own.from(c), rates = segment_.rates.from(c);
    const int cells = segment_.packs * lanes, rows = segment_.rows;
    const double first_scale = first_scale_, second_scale = second_scale_;
    const Transport* transport = transport_.data();
    Derivatives* out = segment_.derivatives.data();
    for (int j = 0; j < rows; ++j)
      for (int i = 0; i < cells; i += lanes, ++transport, ++out) {
        const double* u = opaque(own.at(i, j).data);
        // The one row that the stencils will newly need a plane later.
        __builtin_prefetch(u + (Stencil<Order>::wide_reach + 1) * own.z, 0, 2);
        Pack rate{}, laplacian{}, ripple{};
        FOLIA_FOR(a) {
          const auto along = line(opaque(u), own.stride(a));
          const Pack advected = transport->advective[a] * Differences::upwind(along);
          rate = a == 0 ? advected : rate + advected;
          const Pack dissipation = Differences::dissipation(along);
          rate += transport->dissipative[a] * dissipation;
          ripple = a == 0 ? dissipation : ripple + dissipation;
          const Pack first = Differences::first(along), second = Differences::second(along);
          if constexpr (keep != Keep::nothing)
            out->gradients[c - slot::alpha][a] = first_scale * first;
          if constexpr (is_curved(keep))
            if (a > 0) store(difference(a, i, j), first);
          if constexpr (keep == Keep::hessian)
            out->hessians[c - slot::alpha](a, a) = second_scale * second;
          const Pack term = out->gamma_uu(a, a) * second;
          laplacian = a == 0 ? term : laplacian + term;
        }
        store(rates.at(i, j).data, rate);
        if constexpr (keep == Keep::ripple)
          (c == slot::K ? out->K_ripple : out->Theta_ripple) =
              -Differences::dissipation_scale / 3 * ripple;
        if constexpr (keep == Keep::laplacian)
          out->laplace_gamma.components[c - slot::gamma] = second_scale * laplacian;
      }
  }

  // The differences along y and z that the mixed ones need from beyond the segment's edges.
  [[gnu::noinline]] void around_the_segment(int c) {
    const View own = segment_.own.from(c);
    const int cells = segment_.packs * lanes, rows = segment_.rows;
    const auto take = [&](int a, int i, int j) __attribute__((always_inline)) {
      store(difference(a, i, j),
            Differences::first(line(opaque(own.at(i, j).data), own.stride(a))));
    };
    for (int j = 0; j < rows; ++j)
      for (int beyond = reach; beyond > 0; beyond -= lanes)
        for (const int i : {-beyond, cells + beyond - lanes}) {
          take(1, i, j);
          take(2, i, j);
        }
    for (int n = 0; n < reach; ++n)
      for (int i = 0; i < cells; i += lanes) {
        take(2, i, -1 - n);
        take(2, i, rows + n);
      }
  }

  template <Keep keep>
  [[gnu::noinline]] void across_axes(int c) {
    const int cells = segment_.packs * lanes, rows = segment_.rows;
    const double scale = square(first_scale_);
    Derivatives* out = segment_.derivatives.data();
    for (int j = 0; j < rows; ++j)
      for (int i = 0; i < cells; i += lanes, ++out) {
        const Pack xy = Differences::first(line(difference(1, i, j), 1));
        const Pack xz = Differences::first(line(difference(2, i, j), 1));
        const Pack yz = Differences::first(line(difference(2, i, j), width));
        if constexpr (keep == Keep::hessian) {
          Sym<Pack>& hessian = out->hessians[c - slot::alpha];
          hessian(0, 1) = scale * xy;
          hessian(0, 2) = scale * xz;
          hessian(1, 2) = scale * yz;
        } else {
          const Sym<Pack>& g = out->gamma_uu;
          out->laplace_gamma.components[c - slot::gamma] +=
              2 * scale * (g(0, 1) * xy + g(0, 2) * xz + g(1, 2) * yz);
        }
      }
  }

  // Where the present component's first difference along y or z is kept.
  FOLIA_INLINE double* difference(int axis, int i, int j) {
    const int first_row = axis == 1 ? 0 : Segment::most_rows + reach;
    return &differences_[(first_row + j) * width + FOLIA_ROW_PADDING + i];
  }

  // The weights of the upwind difference and of the dissipation, along each axis.
  struct Transport {
    Vec<Pack> advective, dissipative;
  };
  static constexpr int width = Segment::most_cells + 3 * FOLIA_ROW_PADDING;

  Segment& segment_;
  double first_scale_, second_scale_;
  std::array<Transport, Segment::most_rows * Segment::most_packs> transport_;
  alignas(64) std::array<double, 2 * (Segment::most_rows + reach) * width> differences_;
};

}  // namespace

template <int Order>
void differentiate(Segment& segment, int components, double spacing, double dissipation) {
  Pass<Order> pass(segment, spacing, dissipation);
  pass.template sweep<Keep::nothing>(0, slot::alpha);
  pass.template sweep<Keep::hessian>(slot::alpha, slot::gamma);
  pass.template sweep<Keep::laplacian>(slot::gamma, slot::K);
  pass.template sweep<Keep::ripple>(slot::K, slot::Gamma_hat);
  pass.template sweep<Keep::gradient>(slot::Gamma_hat, slot::Theta);
  pass.template sweep<Keep::ripple>(slot::Theta, components);
}
template void differentiate<4>(Segment&, int, double, double);
template void differentiate<6>(Segment&, int, double, double);
template void differentiate<8>(Segment&, int, double, double);

}  // namespace folia::conformal
