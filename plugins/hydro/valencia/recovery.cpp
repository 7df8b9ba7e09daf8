#include "recovery.hpp"

#include <limits>

#include "fluid.hpp"
#include "hot_root.hpp"

namespace folia::hydro {
namespace {

// Beyond this, rounding leaves few digits of the internal energy.
constexpr double strict_lorentz_factor = 1e4;

FOLIA_INLINE Mask is_finite(Pack value) { return abs(value) <= std::numeric_limits<double>::max(); }

// Gathers the Packs that hold matter, so that each call of the EOS serves many.
template <bool hot>
class RecoveryQueue {
 public:
  RecoveryQueue(const Batch& batch, const EquationOfState& eos, const Isentropes* isentropes,
                bool with_entropy, const Policy& policy)
      : batch_(batch),
        own_(batch.own()),
        adm_(batch.adm()),
        eos_(eos),
        isentropes_(isentropes),
        with_entropy_(with_entropy),
        policy_(policy) {}

  FOLIA_INLINE void add(int first) {
    const View cell = own_.at(first), adm = adm_.at(first);
    const Conserved q = Conserved::read(cell);
    const Pack sqrt_gamma = adm.get(FOLIA_ADM_SQRT_GAMMA);
    // Emptying a cell must not hide a NaN.
    const Mask empty = (q.D < policy_.atmosphere_density * sqrt_gamma) &
                       is_finite(q.D + q.S_d[0] + q.S_d[1] + q.S_d[2] + q.tau);
    const Mask strict = (abs(q.D) >= policy_.lenient_density * sqrt_gamma) &
                        (adm.get(FOLIA_ADM_ALPHA) >= policy_.lenient_lapse);
    reject(first, strict & empty & (q.D < 0.0), "D", "the density is negative");
    batch_.count(policy_.counters.emptied, first, empty & (q.D > 0.0));
    batch_.count(policy_.counters.negative_density, first, q.D < 0.0);
    if (all(empty)) return store_emptied(cell, empty);

    // Empty lanes search for dust at rest, which they find at once.
    const Pack D = select(empty, policy_.atmosphere_density * sqrt_gamma, q.D);
    const Pack per_D = select(empty, Pack{}, 1.0 / D), per_volume = 1.0 / sqrt_gamma;
    Vec<Pack> r_d;
    FOLIA_FOR(i) r_d[i] = q.S_d[i] * per_D;
    const Sym<Pack> gamma_uu =
        scaled(adjugate(adm.get_symmetric(FOLIA_ADM_GAMMA)), square(per_volume));
    Pending& pending = pending_[count_];
    pending.r_u = contract(gamma_uu, r_d);
    pending.empty = empty;
    pending.strict = strict & ~empty;
    pending.first = first;

    LorentzRoot& root = roots_[count_];
    root.d = D * per_volume;
    root.q = q.tau * per_D;
    root.r = sqrt(dot(pending.r_u, r_d));
    root.z_limit = select(strict, broadcast(std::sqrt(square(strict_lorentz_factor) - 1)),
                          broadcast(std::sqrt(square(policy_.lenient_lorentz_factor) - 1)));
    root.isentropic = Mask{};
    root.sigma = Pack{};
    if (with_entropy_) {
      const Pack D_sigma = cell.get(stored::D_sigma);
      if (!hot || eos_.hot()->has_isentropes()) root.isentropic = ~is_marked(D_sigma);
      root.sigma = select(root.isentropic, max(D_sigma * per_D, 0.0), Pack{});
    }
    root.open = ~empty;
    root.start();
    if constexpr (hot) {
      states_[count_] = HotState{};
      states_[count_].Y_e = eos_.hot()->fields(cell).get(hot_stored::D_Y_e) / D;
    }
    if (++count_ == capacity) flush();
  }

  void run() {
    for (int first = 0; first < batch_.cells(); first += lanes) add(first);
    flush();
  }

  void flush() {
    if constexpr (hot)
      solve(roots_, states_, count_, *eos_.hot(), with_entropy_);
    else
      solve(roots_, count_, eos_, isentropes_);
    for (int n = 0; n < count_; ++n) {
      const View cell = own_.at(pending_[n].first);
      judge(roots_[n], pending_[n]);
      store_result(roots_[n], pending_[n]);
      if constexpr (hot) {
        judge_hot(roots_[n], states_[n], pending_[n]);
        store_hot(roots_[n], states_[n], pending_[n]);
      } else if (with_entropy_) {
        store_entropy(roots_[n], pending_[n]);
      }
      if (any(pending_[n].empty)) store_emptied(cell, pending_[n].empty);
    }
    count_ = 0;
  }

 private:
  static constexpr int capacity = 8;

  struct Pending {
    Vec<Pack> r_u;  // S^i / D
    Mask empty, strict;
    int first;
  };

  FOLIA_INLINE void reject(int first, Mask cells, const char* field, const char* reason) const {
    if (!any(cells)) [[likely]]
      return;
    for (int lane = 0; lane < lanes && first + lane < batch_.cells(); ++lane)
      if (cells[lane] != 0) batch_.reject(first + lane, field, reason);
  }

  FOLIA_INLINE void judge(const LorentzRoot& root, const Pending& pending) const {
    const auto count = [&](int counter, Mask cells) {
      batch_.count(counter, pending.first, cells & ~pending.empty);
    };
    count(policy_.counters.too_cold, root.eps - root.eps_given > 1e-12 * abs(root.eps));
    count(policy_.counters.too_fast, root.too_fast());
    count(policy_.counters.too_dense, root.rho > eos_.highest_density());
    reject(pending.first, ~is_finite(root.d + root.q + root.r), "D",
           "the fluid or its metric is not finite, or the metric is not positive");
    const Mask spacelike = ~root.isentropic & (root.r > 1.0 + root.q);
    count(policy_.counters.momentum_above_energy, spacelike);
    // The high-order scheme's fluxes are safe, but a Runge-Kutta stage adds them to an older state,
    // which in a fast flow can give this. The sum over the stages does not inherit the repair.
    if (!with_entropy_)
      reject(pending.first, pending.strict & spacelike, "S",
             "the momentum exceeds the energy, which no fluid allows");
    reject(pending.first, pending.strict & root.too_fast(), "S",
           "the Lorentz factor exceeds 10000");
    reject(pending.first, pending.strict & (root.rho > eos_.highest_density()), "rho",
           "the density is above the range of the equation of state");
  }

  FOLIA_INLINE void judge_hot(const LorentzRoot& root, const HotState& state,
                              const Pending& pending) const {
    const HotMatter& matter = *eos_.hot();
    const auto note = [&](int counter, Mask cells, const char* field, const char* reason) {
      batch_.count(counter, pending.first, cells & ~pending.empty);
      reject(pending.first, pending.strict & cells, field, reason);
    };
    const Pack excess = select(root.isentropic, root.sigma + matter.least_entropy() - state.entropy,
                               root.eps_given - root.eps);
    const Pack scale = abs(select(root.isentropic, state.entropy, root.eps));
    note(policy_.counters.too_hot, matter.is_hottest(state) & (excess > 1e-6 * scale),
         "temperature", "the matter is hotter than the range of the equation of state");
    note(policy_.counters.no_root,
         root.open & (abs(root.z * root.h - root.r) > 1e-6 * root.r) & ~root.too_fast(), "S",
         "no velocity fits the conserved variables, since the equation of state has a jump");
    // Matter may start at the very edge of the range, so a trace beyond it must not stop the run.
    const View cell = own_.at(pending.first);
    const Pack beyond =
        abs(matter.fields(cell).get(hot_stored::D_Y_e) / cell.get(stored::D) - state.Y_e);
    batch_.count(policy_.counters.Y_e_out_of_range, pending.first,
                 (beyond > 1e-12) & ~pending.empty);
    reject(pending.first, pending.strict & (beyond > 1e-3), "Y_e",
           "it is outside the range of the equation of state");
  }

  FOLIA_INLINE void store_hot(const LorentzRoot& root, const HotState& state,
                              const Pending& pending) const {
    const HotMatter& matter = *eos_.hot();
    const View cell = own_.at(pending.first);
    matter.fields(cell).set(hot_stored::Y_e, state.Y_e);
    matter.fields(cell).set(hot_stored::temperature, state.temperature);
    if (!with_entropy_) return;
    cell.set(stored::cs2, root.cs2);
    const Pack sigma =
        select(matter.is_coldest(state), Pack{}, max(state.entropy - matter.least_entropy(), 0.0));
    cell.set(stored::D_sigma, select(~root.isentropic & ~pending.empty, cell.get(stored::D) * sigma,
                                     cell.get(stored::D_sigma)));
  }

  FOLIA_INLINE void store_result(const LorentzRoot& root, const Pending& pending) const {
    const View cell = own_.at(pending.first);
    Conserved q = Conserved::read(cell);
    Pack u_per_r = 1.0 / root.h;
    const Mask slowed = root.too_fast();
    if (any(slowed)) {
      const Pack share = select(slowed, root.z * root.h / root.r, broadcast(1.0));
      FOLIA_FOR(i) q.S_d[i] *= share;
      u_per_r *= share;
    }
    const Mask new_energy = slowed | root.isentropic | (root.eps != root.eps_given);
    if (any(new_energy)) {
      const Pack energy =
          energy_above_rest_mass(root.rho, root.eps, root.press, square(root.z), root.W);
      q.tau = select(new_energy, adm_.at(pending.first).get(FOLIA_ADM_SQRT_GAMMA) * energy, q.tau);
    }
    q.write(cell);
    cell.set(stored::rho, root.rho);
    cell.set(stored::eps, root.eps);
    cell.set(stored::press, root.press);
    FOLIA_FOR(i) cell.set(stored::W_vel + i, pending.r_u[i] * u_per_r);
  }

  FOLIA_INLINE void store_entropy(const LorentzRoot& root, const Pending& pending) const {
    const View cell = own_.at(pending.first);
    cell.set(stored::cs2, root.cs2);
    const Mask heated = ~root.isentropic & ~pending.empty;
    if (!any(heated)) return;
    EosPacks<FOLIA_ROW_PADDING / lanes> cold;
    cold.rho[0] = eos_.in_range(root.rho);
    cold.eps[0] = broadcast(coldest);
    eos_.evaluate(cold, 1);
    const Pack heat = root.eps - cold.eps[0];
    // Less than this is round-off, and cold matter is cheaper to recover.
    const Pack sigma =
        isentropes_->sigma(root.rho, select(heat > 1e-12 * abs(root.eps), heat, Pack{}));
    cell.set(stored::D_sigma,
             select(heated, cell.get(stored::D) * sigma, cell.get(stored::D_sigma)));
  }

  // Fluxes can take more from a thin cell than it holds. The cell counts as empty but keeps that
  // negative D, since forgiving it would create mass. The high-order scheme keeps the debt's
  // momentum and entropy too, or the matter that repays it would be left too fast and too hot.
  FOLIA_INLINE void store_emptied(View cell, Mask empty) const {
    const Mask forgiven = empty & ~(cell.get(stored::D) < 0.0);
    if (all(forgiven))
      return clear(cell, (with_entropy_ ? stored::count : stored::ppm_count) +
                             (hot ? hot_stored::count : 0));
    const auto zero = [&](int c, Mask cells) { cell.set(c, select(cells, Pack{}, cell.get(c))); };
    zero(stored::D, forgiven);
    for (int c = stored::S; c <= stored::tau; ++c) zero(c, with_entropy_ ? forgiven : empty);
    for (int c = stored::rho; c < stored::ppm_count; ++c) zero(c, empty);
    if constexpr (hot)
      for (int c = 0; c < hot_stored::count; ++c) {
        const View fields = eos_.hot()->fields(cell);
        fields.set(c, select(c == hot_stored::D_Y_e ? forgiven : empty, Pack{}, fields.get(c)));
      }
    if (!with_entropy_) return;
    zero(stored::cs2, empty);
    zero(stored::D_sigma, forgiven | (empty & is_marked(cell.get(stored::D_sigma))));
  }

  std::array<LorentzRoot, capacity> roots_;
  std::array<Pending, capacity> pending_;
  std::array<HotState, capacity> states_;  // with a hot EOS
  const Batch& batch_;
  View own_, adm_;
  const EquationOfState& eos_;
  const Isentropes* isentropes_;
  bool with_entropy_;
  Policy policy_;
  int count_ = 0;
};

}  // namespace

void recover(const Batch& batch, const EquationOfState& eos, const Isentropes* isentropes,
             const Policy& policy) {
  RecoveryQueue<false>(batch, eos, isentropes, isentropes != nullptr, policy).run();
}

void recover_hot(const Batch& batch, const EquationOfState& eos, bool with_entropy,
                 const Policy& policy) {
  RecoveryQueue<true>(batch, eos, nullptr, with_entropy, policy).run();
}

}  // namespace folia::hydro
