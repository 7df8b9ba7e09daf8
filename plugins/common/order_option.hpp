// The option that chooses between Stencil<4> and Stencil<6>.
#pragma once

#include "folia/host.hpp"
#include "folia/options.hpp"

namespace folia {

inline Option order_option() {
  return integer("order", "Order of the finite differences: 4 or 6.")
      .at_least(4)
      .at_most(6)
      .by_default(4);
}

inline int read_order(const Host& host) {
  const int order = host.integer("order");
  if (order != 4 && order != 6) throw OptionError("order", "it must be 4 or 6");
  return order;
}

}  // namespace folia
