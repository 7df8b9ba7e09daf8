// Keeps a library that aborts, prints and waits for input away from the run.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace folia::lorene {

// The child died; the message is the last that it printed.
struct ChildDied : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Returns what `work` returns in a forked process. What it throws comes back as a runtime_error.
std::string run_in_child(const std::function<std::string()>& work);

// Within `work`: acts as a throw, from a place that an exception cannot leave.
[[noreturn]] void fail_in_child(const std::string& message);

}  // namespace folia::lorene
