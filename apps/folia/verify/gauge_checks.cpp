#include "gauge_checks.hpp"

#include <cmath>

#include "checks.hpp"
#include "folia/error.hpp"
#include "folia/gauge.hpp"

namespace folia::verify {
namespace {

// Flat space, with a lump of this height about the origin.
GaugeState lumpy_state(const Vec<Pack>& x, double height) {
  const Pack lump = height / (1.0 + 0.02 * dot(x, x));
  GaugeState u{};
  u.position = x;
  u.alpha = 1.0 - lump;
  u.phi = 1.0 - 0.8 * lump;
  u.K_hat = 0.1 * lump;
  FOLIA_FOR(i) {
    const Pack outward = 0.01 * (i + 1) * lump * x[i];
    u.beta_u[i] = outward;
    u.B_u[i] = 0.3 * outward;
    u.Gamma_hat_u[i] = 1.7 * outward;
    u.d_alpha[i] = 0.9 * outward;
    u.d_phi[i] = 0.7 * outward;
    u.gamma_tilde_uu(i, i) = broadcast(1);
  }
  FOLIA_FOR_SYMMETRIC(i, j) u.gamma_tilde_uu(i, j) += 0.002 * lump * x[i] * x[j];
  return u;
}

Output gauge_terms(const Subject& subject, const Box& box, double height) {
  Output terms({{.name = "alpha_squared_f"},
                {.name = "lapse_source"},
                {.name = "mu"},
                {.name = "eta"},
                {.name = "shift_source_x", .parity = {-1, 1, 1}},
                {.name = "shift_source_y", .parity = {1, -1, 1}},
                {.name = "shift_source_z", .parity = {1, 1, -1}}},
               box);
  const core::GridSpec& grid = subject.description.grid;
  const FoliaGauge calls = subject.library().interfaces().gauge.value_or(FoliaGauge{});
  for_each_first_cell(box, [&](const Index& first, int cells) {
    std::vector<double> rows(FOLIA_GAUGE_STATE_COMPONENTS * padded(cells));
    const View state(rows.data(), padded(cells)), out = terms.values.view(first);
    for (int i = 0; i < padded(cells); i += lanes) {
      Vec<Pack> x;
      FOLIA_FOR(axis)
        x[axis] = (first[axis] + 0.5 + (axis == 0 ? lane_numbers() + i : Pack{})) * grid.spacing;
      const GaugeState u = lumpy_state(x, height);
      u.write_to(state.at(i));
      GaugeTerms{2.0 * u.alpha, {}, broadcast(0.75), broadcast(1), {}}.write_to(out.at(i));
    }
    const FoliaGaugeRow row{sizeof(FoliaGaugeRow), cells, 0, grid.time_step(), state, out};
    detail::throw_if(calls.gauge(subject.hosted->self(), &row));
  });
  return terms;
}

}  // namespace

Outputs call_gauge(const Probe& probe) { return {gauge_terms(probe.subject, probe.box, 0.95)}; }

void check_gauge_signs(const Probe& probe) {
  for_each_value(call_gauge(probe)[0], [](const auto& component, int c, const Index&, double x) {
    const bool sets_a_speed = c == FOLIA_GAUGE_ALPHA_SQUARED_F || c == FOLIA_GAUGE_MU;
    require(x >= 0 || !(sets_a_speed || c == FOLIA_GAUGE_ETA), "{} is {:.6g}, so {} would grow",
            component.name, x, sets_a_speed ? "the shortest gauge waves" : "the shift");
  });
}

void check_gauge_in_flat_space(const Subject& subject) {
  for_each_value(gauge_terms(subject, trial_tile, 0), [](const auto& component, int c, const Index&,
                                                         double x) {
    const bool is_source = c == FOLIA_GAUGE_LAPSE_SOURCE || c >= FOLIA_GAUGE_SHIFT_SOURCE;
    require(std::isfinite(x) && (!is_source || std::abs(x) < 1e-14),
            "{} is {:.6g} in flat space, so the gauge would drift far from any mass",
            component.name, x);
  });
}

}  // namespace folia::verify
