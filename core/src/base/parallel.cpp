#include "base/parallel.hpp"

#include <stdexcept>
#include <utility>

#include "base/communicator.hpp"

namespace folia::core {

void Faults::note(const std::string& message) {
  const std::lock_guard lock(mutex_);
  if (first_.empty()) first_ = message.empty() ? "an error without a message" : message;
}

void Faults::raise() {
  ranks::together([this] {
    if (!first_.empty()) throw std::runtime_error(std::exchange(first_, {}));
  });
}

}  // namespace folia::core
