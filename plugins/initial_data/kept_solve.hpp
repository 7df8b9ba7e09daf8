#pragma once

#include <array>

#include "folia/host.hpp"

namespace folia {

// Promises that `solve` depends on the plugin's own options and the EOS alone, so that runs on
// other grids or with other equations may share its result.
inline void declare_solve_self_contained(const Host& host) {
  host.publish_initial("solver/self_contained", std::array{1.0});
}

}  // namespace folia
