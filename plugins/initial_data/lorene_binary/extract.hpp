// The one place that calls LORENE, and so for use in the child process only.
#pragma once

#include <string>

#include "solution.hpp"

namespace folia::lorene {

Solution extract(const std::string& path);

}  // namespace folia::lorene
