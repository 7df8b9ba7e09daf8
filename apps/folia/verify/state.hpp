// Made-up fields about the origin, for calling a plugin's functions one by one.
#pragma once

#include "block.hpp"
#include "subject.hpp"

namespace folia::verify {

// Its rows are longer than a Pack and no multiple of one.
inline constexpr Box trial_tile{{1, 0, 0}, {12, 2, 2}};
// How far beyond a plugin's reach a state has values.
inline constexpr int most_slack = 2;

struct State {
  Block initial_adm, initial;  // what the plugins started from
  Block stored, adm;
  Block stress_energy;  // without components in vacuum
};

// Smooth and generic, but for each component's parity. It solves no constraint.
State wavy_state(const Subject& subject);
// Minkowski space, with all matter at its asymptotes.
State flat_state(const Subject& subject);

double flat_adm(int component);

}  // namespace folia::verify
