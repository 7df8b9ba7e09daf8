// Boundaries and sources, which work on the rates of all the other plugins' fields.
#pragma once

#include "kernels.hpp"

namespace folia::verify {

// None, for a plugin of another kind.
std::vector<Kernel> boundary_and_source_kernels(const core::Instance& plugin);

// It reads nothing beyond the layers, keeps flat space, and lets no disturbance grow.
void check_boundary(const Probe& probe);
// It adds to the rates, and only to those of evolved fields.
void check_sources_add(const Probe& probe);

}  // namespace folia::verify
