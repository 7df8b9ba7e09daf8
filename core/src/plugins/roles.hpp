// The kinds of plugin, and all that the core knows of each.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "folia/abi.h"

namespace folia::core {

enum class Kind {
  eos,
  damping,
  gauge,
  formulation,
  initial_data,
  perturbation,
  hydro,
  matter,
  boundary,
  source,
  analysis
};

// `name` is the plugin's kind, and the key of a run description that chooses such a plugin.
struct Role {
  Kind kind;
  const char* name;
  const char* help;
  // The id that a plugin must offer, and that other roles may not. Without one, a plugin must
  // observe or derive.
  std::string_view interface {};
  bool required = false, list = false;
  bool may_change_on_resuming = false;
  bool only_serves = false;  // it does nothing unless another plugin calls it
  // For a list that is mostly absent or single: it may be written as its one entry, and the
  // resolved description leaves it out when it is empty.
  bool rare = false;

  constexpr bool has_conserved_fields() const { return interface == FOLIA_MATTER_1; }
  constexpr bool evolves_fields() const {
    return interface == FOLIA_FORMULATION_1 || has_conserved_fields();
  }
  constexpr bool has_initial_fields() const {
    return interface == FOLIA_INITIAL_DATA_1 || interface == FOLIA_PERTURBATION_1;
  }
};

// In order of creation.
inline constexpr std::array roles{
    Role{.kind = Kind::eos,
         .name = "eos",
         .help = "The equation of state.",
         .interface = FOLIA_EOS_1,
         .only_serves = true},
    Role{.kind = Kind::damping,
         .name = "damping",
         .help = "The constraint damping, for a formulation that has any.",
         .interface = FOLIA_DAMPING_1,
         .may_change_on_resuming = true,
         .only_serves = true},
    Role{.kind = Kind::gauge,
         .name = "gauge",
         .help = "Changes to the formulation's lapse and shift conditions, in this order.",
         .interface = FOLIA_GAUGE_1,
         .list = true,
         .rare = true},
    Role{.kind = Kind::formulation,
         .name = "formulation",
         .help = "The form of Einstein's equations, with its gauge.",
         .interface = FOLIA_FORMULATION_1,
         .required = true},
    Role{.kind = Kind::initial_data,
         .name = "initial_data",
         .help = "The state at t = 0.",
         .interface = FOLIA_INITIAL_DATA_1,
         .required = true},
    Role{.kind = Kind::perturbation,
         .name = "perturbation",
         .help = "What is added to the initial data, in this order.",
         .interface = FOLIA_PERTURBATION_1,
         .list = true,
         .rare = true},
    Role{.kind = Kind::hydro,
         .name = "hydro",
         .help = "The fluid's equations.",
         .interface = FOLIA_MATTER_1},
    Role{.kind = Kind::matter,
         .name = "matter",
         .help = "Other matter fields.",
         .interface = FOLIA_MATTER_1,
         .list = true},
    Role{.kind = Kind::boundary,
         .name = "boundary",
         .help = "The condition at the outer boundary.",
         .interface = FOLIA_BOUNDARY_1},
    Role{.kind = Kind::source,
         .name = "source",
         .help = "Terms that are added to the equations of other plugins.",
         .interface = FOLIA_SOURCE_1,
         .list = true,
         .rare = true},
    Role{.kind = Kind::analysis,
         .name = "analysis",
         .help = "What to measure, in this order.",
         .list = true,
         .may_change_on_resuming = true},
};

// Null if there is none.
const Role* find_role(std::string_view name);
std::vector<std::string> role_names();
// For messages, such as "hydro and matter".
std::string roles_where(bool (Role::*holds)() const);

}  // namespace folia::core
