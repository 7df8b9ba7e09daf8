#include "hot_matter.hpp"

#include <algorithm>
#include <vector>

namespace folia::hydro {

HotMatter::HotMatter(HotEosService service, int first)
    : service_(service), ranges_(service.ranges()), first_(first) {
  examine_entropy();
}

Pack HotMatter::beta_equilibrium(Pack rho) const {
  std::array<Pack, FOLIA_ROW_PADDING / lanes> densities, fractions;
  densities.fill(min(max(broadcast(ranges_.rho[0]), rho), ranges_.rho[1]));
  service_.beta_equilibrium(lanes, reinterpret_cast<const double*>(densities.data()),
                            reinterpret_cast<double*>(fractions.data()));
  return fractions[0];
}

// Compresses matter along isentropes throughout the ranges, and compares the rise of eps with the
// work p / rho d ln(rho). A table's entropy may be absent, or a mere placeholder.
void HotMatter::examine_entropy() {
  constexpr int steps = 12;
  const auto along = [](const double* range, double share) {
    const double lowest = std::max(range[0], 1e-20 * range[1]);
    return broadcast(lowest * std::pow(range[1] / lowest, share));
  };
  std::vector<double> errors;
  for (int n = 0; n < (steps + 1) * (steps + 1); ++n) {
    const int row = n / (steps + 1), column = n % (steps + 1);
    HotState state{};
    state.rho = along(ranges_.rho, double(row) / steps);
    state.temperature = along(ranges_.temperature, double(column) / steps);
    state.Y_e = broadcast(std::lerp(ranges_.Y_e[0], ranges_.Y_e[1], n % 3 / 2.0));
    const HotState before = evaluated(*this, state, FOLIA_GIVEN_TEMPERATURE);
    least_entropy_ = std::min(least_entropy_, 2 * before.entropy[0]);
    if (row == steps || column == 0 || column == steps) continue;
    state = before;
    state.rho *= 1.05;
    const HotState after = evaluated(*this, state, FOLIA_GIVEN_ENTROPY);
    const Pack work = 0.5 * (before.press / before.rho + after.press / after.rho) *
                      std::log(after.rho[0] / before.rho[0]);
    const double error = std::abs((after.eps - before.eps)[0] / work[0] - 1);
    errors.push_back(error < 1 ? error : 1);
  }
  std::ranges::sort(errors);
  has_isentropes_ = errors[errors.size() * 3 / 4] < 0.25;
}

void HotEosQueue::add(HotState& state, Mask chosen) {
  if (count_ + lanes > capacity) flush();
  for (int lane = 0; lane < lanes; ++lane) {
    if (chosen[lane] == 0) continue;
    rho_[count_] = state.rho[lane];
    Y_e_[count_] = state.Y_e[lane];
    temperature_[count_] = state.temperature[lane];
    eps_[count_] = state.eps[lane];
    entropy_[count_] = state.entropy[lane];
    states_[count_] = &state;
    lanes_[count_++] = lane;
  }
}

void HotEosQueue::flush() {
  if (count_ == 0) return;
  for (Row* row : {&rho_, &Y_e_, &temperature_, &eps_, &entropy_})
    std::fill(row->begin() + count_, row->begin() + padded(count_), (*row)[count_ - 1]);
  matter_.service().evaluate_hot({sizeof(FoliaHotEosRow), count_, given_, rho_.data(), Y_e_.data(),
                                  temperature_.data(), eps_.data(), press_.data(), cs2_.data(),
                                  with_entropy_ ? entropy_.data() : nullptr});
  for (int n = 0; n < count_; ++n) {
    HotState& state = *states_[n];
    const int lane = lanes_[n];
    state.temperature[lane] = temperature_[n];
    state.eps[lane] = eps_[n];
    state.press[lane] = press_[n];
    // It may be negative within a phase transition.
    state.cs2[lane] = std::max(cs2_[n], 0.0);
    state.entropy[lane] = entropy_[n];
  }
  count_ = 0;
}

}  // namespace folia::hydro
