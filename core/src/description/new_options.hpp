// Options that are newer than a stored run, whose description therefore lacks them.
#pragma once

#include <nlohmann/json.hpp>

#include "description/description.hpp"

namespace folia::core {

// What a stored description means by leaving out a key.
struct ImpliedValue {
  std::string key;
  Json value;           // the option's former value, or else its default
  bool yields = false;  // it is a former value, and the user has not set the option
};

// For each option of the description that has a default.
std::vector<ImpliedValue> implied_values(const RunDescription& description);

// The stored description, with each option of `description` that it lacks.
Json with_implied_values(Json stored, const RunDescription& description);

// The description under which a stored run goes on: an option that the user has not set keeps its
// former value if the stored run had that. Logs each such option. Collective.
RunDescription keep_former_values(const RunDescription& description, const Json& stored);

}  // namespace folia::core
