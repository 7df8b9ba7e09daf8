#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace folia::core {

// The user's input cannot be run: exit code 2. Any other exception means exit code 1.
struct BadInput : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Bad input found by code that knows the key but not the file. Whoever holds the run description
// adds the file and the value.
struct BadSetting : BadInput {
  BadSetting(std::string key_path, const std::string& reason)
      : BadInput(reason), key(std::move(key_path)) {}
  std::string key;  // such as "grid.refinement.0.radii"
};

}  // namespace folia::core
