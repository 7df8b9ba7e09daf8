// What is checked of a gauge.
#pragma once

#include "kernels.hpp"

namespace folia::verify {

// The terms that it makes of those of 1+log slicing and the Gamma-driver.
Outputs call_gauge(const Probe& probe);
void check_gauge_signs(const Probe& probe);
void check_gauge_in_flat_space(const Subject& subject);

}  // namespace folia::verify
