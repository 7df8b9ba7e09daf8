// A check throws what is wrong.
#pragma once

#include <fmt/core.h>

#include <stdexcept>

#include "kernels.hpp"

namespace folia::verify {

template <class... Args>
void require(bool holds, fmt::format_string<Args...> fault, Args&&... args) {
  if (!holds) throw std::runtime_error(fmt::format(fault, std::forward<Args>(args)...));
}

// Calls body(component, c, cell, value) for all that a function had to write.
template <class Body>
void for_each_value(const Output& output, const Body& body) {
  for (int c = 0; c < std::ssize(output.components); ++c)
    if (!output.components[c].name.empty())
      for_each_cell(output.box, [&](const Index& cell) {
        body(output.components[c], c, cell, output.values(c, cell));
      });
}

// Of each function that works on cells.
void check_results(const Kernel& kernel, const Probe& probe);
void check_reach(const Kernel& kernel, const Probe& probe);
void check_tiling(const Kernel& kernel, const Probe& probe);
void check_parities(const Kernel& kernel, const Probe& probe);

// Of the physics of one kind.
void check_flat_space(const Subject& subject);
void check_round_trip(const Probe& probe);
void check_damping_signs(const Probe& probe);
void check_initial_metric(const Kernel& kernel, const Probe& probe);
void check_eos(const Subject& subject);
void check_hot_eos(const Subject& subject);

// Evolves the trial run straight through, and again from halfway with new instances.
void check_restart(const Subject& subject);

}  // namespace folia::verify
