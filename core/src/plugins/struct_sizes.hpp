// Reads the structs that plugins write, whichever release of abi.h they were built against.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <optional>

#include "folia/abi.h"

namespace folia::core {

// Each ends with the struct's last member in the first release, so these lines never change.
template <class Struct>
inline constexpr std::nullptr_t first_released_size = nullptr;
#define FOLIA_FIRST_ENDED_WITH(Struct, member)               \
  template <>                                                \
  inline constexpr std::size_t first_released_size<Struct> = \
      (offsetof(Struct, member) + sizeof(decltype(Struct::member)))
FOLIA_FIRST_ENDED_WITH(FoliaPlugin, find_interface);
FOLIA_FIRST_ENDED_WITH(FoliaOption, members);
FOLIA_FIRST_ENDED_WITH(FoliaField, speed);
FOLIA_FIRST_ENDED_WITH(FoliaFormulation, to_adm);
FOLIA_FIRST_ENDED_WITH(FoliaMatter, complete);
FOLIA_FIRST_ENDED_WITH(FoliaDamping, damping);
FOLIA_FIRST_ENDED_WITH(FoliaEos, evaluate);
FOLIA_FIRST_ENDED_WITH(FoliaInitialData, initial_data);
FOLIA_FIRST_ENDED_WITH(FoliaDeriver, derive);
FOLIA_FIRST_ENDED_WITH(FoliaObserver, observe);
FOLIA_FIRST_ENDED_WITH(FoliaSolver, adopt_solution);
FOLIA_FIRST_ENDED_WITH(FoliaGauge, gauge);
FOLIA_FIRST_ENDED_WITH(FoliaPerturbation, perturb);
FOLIA_FIRST_ENDED_WITH(FoliaBoundary, boundary);
FOLIA_FIRST_ENDED_WITH(FoliaSource, add_sources);
FOLIA_FIRST_ENDED_WITH(FoliaHotEos, beta_equilibrium);
FOLIA_FIRST_ENDED_WITH(FoliaWeightedReduction, radius);
#undef FOLIA_FIRST_ENDED_WITH

// A copy in which the members that the plugin does not know are zero. Nothing, if no release had
// so small a struct. It reads no byte beyond the plugin's own.
template <class Struct>
std::optional<Struct> zero_extended(const Struct* given) {
  if (given->size < first_released_size<Struct>) return std::nullopt;
  const std::size_t whole_members = given->size - given->size % alignof(Struct);
  Struct copy{};
  std::memcpy(&copy, given, std::min(whole_members, sizeof copy));
  return copy;
}

}  // namespace folia::core
