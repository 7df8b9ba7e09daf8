#include "base/parallel.hpp"

#ifdef __SSE2__
#include <pmmintrin.h>
#endif

#include <stdexcept>
#include <utility>

#include "base/communicator.hpp"

namespace folia::core {

#ifdef __SSE2__
NoDenormals::NoDenormals() : saved_(_mm_getcsr()) {
  _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
}
NoDenormals::~NoDenormals() { _mm_setcsr(saved_); }
#else
NoDenormals::NoDenormals() = default;
NoDenormals::~NoDenormals() = default;
#endif

void ThreadErrors::note(const std::string& message) {
  const std::lock_guard lock(mutex_);
  if (first_.empty()) first_ = message.empty() ? "an error without a message" : message;
}

void ThreadErrors::raise() {
  ranks::together([this] {
    if (!first_.empty()) throw std::runtime_error(std::exchange(first_, {}));
  });
}

}  // namespace folia::core
