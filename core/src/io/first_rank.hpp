#pragma once

#include <functional>

#include "base/communicator.hpp"

namespace folia::core {

// Collective. Only the first rank does the work, but its error is thrown on all.
inline void on_first_rank(const std::function<void()>& work) {
  ranks::together([&] {
    if (ranks::self() == 0) work();
  });
}

}  // namespace folia::core
