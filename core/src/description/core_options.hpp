// The keys of a run description that are not a plugin's.
#pragma once

#include <array>

#include "folia/options.hpp"

namespace folia::core {

const Options& core_options();

// A key whose value chooses a plugin of the kind with the same name.
struct Role {
  const char* name;
  bool required, list;
  const char* help;
};

// In order of creation.
inline constexpr std::array<Role, 7> roles{{
    {"eos", false, false, "The equation of state."},
    {"damping", false, false, "The constraint damping, for a formulation that has any."},
    {"formulation", true, false, "The form of Einstein's equations, with its gauge."},
    {"initial_data", true, false, "The state at t = 0."},
    {"hydro", false, false, "The fluid's equations."},
    {"matter", false, true, "Other matter fields."},
    {"analysis", false, true, "What to measure, in this order."},
}};

}  // namespace folia::core
