#include "cold_slice.hpp"

#include <fmt/core.h>

#include "folia/units.hpp"

namespace folia::eos {
namespace {

// Of the polytrope that carries the slice down to zero density.
constexpr double envelope_gamma = 5.0 / 3;
// About the centre of the heaviest stars. A table's errors beyond it must not weigh on them.
constexpr double densest_star = 2e15 * units::gram_per_cm3;

// Where the free energy, which is the integral of mu_l over Y_e, is least: at a zero of mu_l, or
// else at an edge of the table.
double equilibrium_Y_e(const RawTable& table, std::size_t r) {
  std::vector<double> Y_e, mu_l;
  for (std::size_t y = 0; y < table.Y_e.size(); ++y)
    if (const double value = table.mu_l[table.index(r, 0, y)]; std::isfinite(value)) {
      Y_e.push_back(table.Y_e[y]);
      mu_l.push_back(value);
    }
  if (Y_e.empty())
    throw std::runtime_error(fmt::format("the chemical potentials are not finite at {:.3g} g/cm^3",
                                         table.rho[r] / units::gram_per_cm3));
  double best = Y_e[0], least = 0, energy = 0;
  for (std::size_t y = 1; y < Y_e.size(); ++y) {
    const double step = Y_e[y] - Y_e[y - 1];
    if (mu_l[y - 1] < 0 && mu_l[y] >= 0) {
      const double to_zero = step * mu_l[y - 1] / (mu_l[y - 1] - mu_l[y]);
      if (const double there = energy + to_zero * mu_l[y - 1] / 2; there <= least) {
        least = there;
        best = Y_e[y - 1] + to_zero;
      }
    }
    energy += step * (mu_l[y - 1] + mu_l[y]) / 2;
  }
  return energy < least ? Y_e.back() : best;
}

std::vector<double> equilibrium_Y_e(const RawTable& table) {
  if (std::ranges::all_of(table.mu_l, [](double mu_l) { return mu_l == 0; }))
    throw std::runtime_error(
        "the lepton chemical potential is zero throughout, so the table has no beta-equilibrium; "
        "take one that includes electrons");
  std::vector<double> Y_e(table.rho.size());
  for (std::size_t r = 0; r < Y_e.size(); ++r) Y_e[r] = equilibrium_Y_e(table, r);
  return Y_e;
}

}  // namespace

ColdSlice::ColdSlice(const Nodes& nodes, const RawTable& table, const Host& host)
    : nodes_(nodes),
      Y_e_(equilibrium_Y_e(table)),
      polytropes_(joined_pressures()),
      eps_offset_(matching_eps_offset(host)) {}

Pack ColdSlice::Y_e(Pack rho) const {
  const Pack place = nodes_.log_rho.position(binary_log(rho));
  Pack result{};
  for (int lane = 0; lane < lanes; ++lane) {
    const int r = nodes_.log_rho.interval(place[lane]);
    result[lane] = std::lerp(Y_e_[r], Y_e_[r + 1], place[lane] - r);
  }
  return min(max(result, nodes_.ranges.Y_e[0]), nodes_.ranges.Y_e[1]);
}

HotState ColdSlice::coldest_in_table(Pack rho) const {
  return state_at(nodes_, rho, Y_e(rho), broadcast(-std::numeric_limits<double>::infinity()));
}

Hybrid ColdSlice::joined_pressures() const {
  const Axis& log_rho = nodes_.log_rho;
  std::vector<double> log_p(log_rho.size());
  for (int r = 0; r < log_rho.size(); ++r)
    log_p[r] = std::log2(coldest_in_table(broadcast(std::exp2(log_rho[r]))).press[0]);
  make_rising(log_p);
  const auto gamma = [&](int r) {
    return (log_p[r + 1] - log_p[r]) / (log_rho[r + 1] - log_rho[r]);
  };
  // In the thinnest matter radiation has most of the pressure, and a star would have no surface.
  int first = 0;
  while (first < log_rho.size() - 2 && gamma(first) < 0.99) ++first;

  std::vector<double> gammas{envelope_gamma}, dividers;
  for (int r = first; r < log_rho.size() - 1; ++r) {
    dividers.push_back(std::exp2(log_rho[r]));
    // A phase transition keeps a trace of stiffness, so that sound has a speed.
    gammas.push_back(std::max(gamma(r), 1e-6));
  }
  return {dividers[0], std::exp2(log_p[first]), gammas, dividers, envelope_gamma};
}

// The first law leaves a constant open. This is the largest with which no matter of a star has more
// energy than the table's coldest, so that a star starts at the lowest temperature.
double ColdSlice::matching_eps_offset(const Host& host) const {
  constexpr int samples_in_interval = 16;
  std::vector<double> gaps;
  double core_gap = -std::numeric_limits<double>::infinity();
  for (int n = 0; n <= samples_in_interval * (nodes_.log_rho.size() - 1); ++n) {
    const Pack rho = binary_exp(nodes_.log_rho.value(broadcast(double(n) / samples_in_interval)));
    if (n > 2 && rho[0] > densest_star) break;
    gaps.push_back(coldest_in_table(rho).eps[0] - polytropes_.cold(rho).eps[0]);
    if (rho[0] > 1e-3 * densest_star) core_gap = std::max(core_gap, gaps.back());
  }
  double offset = std::min(gaps.front(), gaps.back());
  // The curvature bounds how far the gap dips between samples.
  for (std::size_t n = 1; n + 1 < gaps.size(); ++n)
    offset = std::min(offset, gaps[n] - std::max(gaps[n - 1] - 2 * gaps[n] + gaps[n + 1], 0.0) / 4);

  const double mismatch = core_gap - offset;
  const std::string finding = fmt::format(
      "in cold stars, the table's eps is within {:.2g} of what the first law gives", mismatch);
  if (mismatch > 0.01)
    host.warn(finding + ", which is poor: the table is coarse, or its units are wrong");
  else if (mismatch >= 0)
    host.info(finding);
  return offset;
}

void ColdSlice::evaluate(const FoliaEosRow& row) const {
  evaluate_row(row, [&](Pack rho, Pack eps) {
    State cold = polytropes_.cold(rho);
    cold.eps += eps_offset_;
    const Mask heated = ~(eps <= cold.eps);
    if (!any(heated)) return cold;
    const Pack within = max(rho, nodes_.ranges.rho[0]), fraction = Y_e(within);
    const HotState base = state_at(nodes_, within, fraction, cold.eps);
    const HotState hot = state_at(nodes_, within, fraction, eps);
    const Pack total = max(min(eps, hot.eps), cold.eps);
    const Pack press_per_rho = cold.press_per_rho + (hot.press - base.press) / within;
    const Pack stiffness = hot.sound_speed_squared * (1.0 + total + press_per_rho);
    return State{total, select(heated, press_per_rho, cold.press_per_rho),
                 select(heated, stiffness, cold.stiffness)};
  });
}

}  // namespace folia::eos
