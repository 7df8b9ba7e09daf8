#include "gauge.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "../../common/sentence.hpp"

namespace folia::conformal {

Options Gauge::options() {
  return {
      choice("slicing", "Condition for the lapse.", {"1+log", "harmonic"}).by_default("1+log"),
      choice("shift", "Condition for the shift.", {"gamma_driver", "frozen"})
          .by_default("gamma_driver"),
      number("eta", "Damping of the Gamma-driver at the origin; best near 1 or 2 over the mass.")
          .adjustable()
          .unit("rate")
          .at_least(0)
          .by_default(0.75),
      number("eta_radius", "Radius at which eta has halved; beyond, it falls as 1 / r^2.")
          .adjustable()
          .unit("length")
          .above(0)
          .by_default(50)};
}

Gauge::Gauge(const Host& host)
    : harmonic_(host.text("slicing") == "harmonic"),
      frozen_shift_(host.text("shift") == "frozen"),
      eta_(host.number("eta")),
      eta_radius_squared_(square(host.number("eta_radius"))),
      plugins_(host.gauge()) {
  if (!frozen_shift_) report_cap(host, "eta", eta_, largest_eta);
  if (frozen_shift_ && plugins_) host.info("the shift is frozen, so gauges change only the lapse");
  lapse_speed_ = std::sqrt(alpha_squared_f_in_flat_space(host, 1));
  if (!std::isfinite(lapse_speed_))
    throw std::runtime_error(
        "the gauge's f is negative or not finite in flat space, so the lapse's equation is not "
        "hyperbolic");
  lapse_may_be_negative_ = alpha_squared_f_in_flat_space(host, 0) > 0;
}

// Each level has its own cap. Where one acts outside the finer levels, eta jumps at their edge, and
// the kink in the shift is a steady source of constraint violation.
void Gauge::warn_if_eta_jumps(const Host& host, double share) const {
  if (frozen_shift_) return;
  const double finest = host.spacing(host.levels() - 1),
               courant = host.time_step() / host.spacing();
  double smooth_radius = HUGE_VAL, largest_jump = 1;
  FOLIA_FOR(axis) {
    constexpr double ratio = 1.01;
    const auto samples = static_cast<int>(std::log(host.extent(axis) / finest) / std::log(ratio));
    for (int n = 0; n < samples; ++n)
      for (const int side : {-1, 1}) {
        const double radius = finest * std::pow(ratio, n);
        Vec<double> point{};
        point[axis] = side * radius;
        const double spacing = host.initial_spacing(point);
        const double cap = largest_eta(courant * spacing / share);
        if (spacing <= finest || eta_ <= cap) continue;
        smooth_radius = std::min(smooth_radius, radius / ratio * std::sqrt(cap / (eta_ - cap)));
        const Pack eta = own_terms(broadcast(1), broadcast(square(radius))).eta;
        largest_jump = std::max(largest_jump, eta[0] / cap);
      }
  }
  constexpr double tolerated_jump = 1.25;
  if (largest_jump < tolerated_jump) return;
  const double digit = std::pow(10.0, std::floor(std::log10(smooth_radius)) - 1);
  host.warn(
      sentence("eta is capped outside a finer level, so it jumps at that level's edge. This "
               "violates the constraints, and makes the mass of a black hole drift. An "
               "eta_radius of ",
               digit * std::floor(smooth_radius / digit), " or less avoids it"));
}

// At a corner of the grid, at t = 0.
double Gauge::alpha_squared_f_in_flat_space(const Host& host, double alpha) const {
  constexpr int length = FOLIA_ROW_PADDING;
  std::array<double, FOLIA_GAUGE_STATE_COMPONENTS * length> state_rows{};
  std::array<double, FOLIA_GAUGE_TERM_COMPONENTS * length> term_rows{};
  const View state(state_rows.data(), length), terms(term_rows.data(), length);
  GaugeState flat{};
  flat.alpha = broadcast(alpha);
  flat.phi = broadcast(1);
  FOLIA_FOR(i) {
    flat.position[i] = broadcast(host.extent(i));
    flat.gamma_tilde_uu(i, i) = broadcast(1);
  }
  for (int i = 0; i < length; i += lanes) {
    flat.write_to(state.at(i));
    own_terms(flat.alpha, dot(flat.position, flat.position)).write_to(terms.at(i));
  }
  if (plugins_) apply_plugins({sizeof(FoliaGaugeRow), 1, 0, host.time_step(), state, terms});
  return terms.get<double>(FOLIA_GAUGE_ALPHA_SQUARED_F);
}

}  // namespace folia::conformal
