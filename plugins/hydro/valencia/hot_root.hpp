// The search of lorentz_root.hpp, with an EOS that has a temperature and a composition.
#pragma once

#include "hot_matter.hpp"
#include "lorentz_root.hpp"

namespace folia::hydro {

// Each state arrives with its Y_e, and leaves with all that the EOS says at the root.
template <std::size_t capacity>
void solve(std::array<LorentzRoot, capacity>& roots, std::array<HotState, capacity>& states,
           int count, const HotMatter& matter, bool with_entropy) {
  HotEosQueue cold(matter, FOLIA_GIVEN_TEMPERATURE), by_entropy(matter, FOLIA_GIVEN_ENTROPY),
      by_energy(matter, FOLIA_GIVEN_EPS, with_entropy);
  bool searching = true;
  for (int step = 0; searching && step < newton_steps + bisections; ++step) {
    for (int n = 0; n < count; ++n) {
      LorentzRoot& root = roots[n];
      if (!any(root.open)) continue;
      root.propose();
      // Closed lanes keep their answer. In the others, the last temperature is the next guess.
      HotState& state = states[n];
      const Mask isentropic = root.open & root.isentropic, warm = isentropic & (root.sigma > 0.0);
      state.rho = root.rho;
      matter.move_into_range(state);
      state.eps = select(root.open, root.eps_given, state.eps);
      state.entropy = select(warm, root.sigma + matter.least_entropy(), state.entropy);
      state.temperature =
          select(isentropic & ~warm, broadcast(matter.ranges().temperature[0]), state.temperature);
      cold.add(state, isentropic & ~warm);
      by_entropy.add(state, warm);
      by_energy.add(state, root.open & ~isentropic);
    }
    for (HotEosQueue* queue : {&cold, &by_entropy, &by_energy}) queue->flush();
    searching = false;
    for (int n = 0; n < count; ++n) {
      LorentzRoot& root = roots[n];
      if (!any(root.open)) continue;
      const HotState& state = states[n];
      root.eps_given = select(root.isentropic, state.eps, root.eps_given);
      // The last step must not leave the state that the EOS was asked about.
      const Pack z = root.z;
      root.improve(state.eps, state.press, state.cs2, step >= newton_steps);
      if (step + 1 == newton_steps + bisections) root.z = z;
      searching = searching || any(root.open);
    }
  }
}

}  // namespace folia::hydro
