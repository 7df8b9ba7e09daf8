// What every equation of state here does with a row of cells.
#pragma once

#include <limits>

#include "folia/plugin.hpp"

namespace folia::eos {

inline constexpr DensityRange any_density{0, std::numeric_limits<double>::max()};

struct State {
  Pack eps;
  Pack press_per_rho;
  Pack stiffness;  // dp / d rho at constant entropy
};

// Adds the heat of an ideal gas to cold matter, up to a specific internal energy `eps`.
FOLIA_INLINE State heated(const State& cold, Pack eps, double gamma) {
  const Pack total = max(eps, cold.eps);
  const Pack thermal = (gamma - 1) * (total - cold.eps);
  return {total, cold.press_per_rho + thermal, cold.stiffness + gamma * thermal};
}

// state_at(rho, eps) gives the State of a Pack.
template <class StateAt>
FOLIA_INLINE void evaluate_row(FoliaEosRow row, StateAt state_at) {
  for (int i = 0; i < row.cells; i += lanes) {
    const Pack rho = load(row.rho + i);
    const State state = state_at(rho, load(row.eps + i));
    store(row.eps + i, state.eps);
    store(row.press + i, rho * state.press_per_rho);
    if (row.sound_speed_squared != nullptr)
      store(row.sound_speed_squared + i, state.stiffness / (1.0 + state.eps + state.press_per_rho));
  }
}

}  // namespace folia::eos
