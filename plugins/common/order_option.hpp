// The option that chooses among Stencil<4>, Stencil<6> and Stencil<8>.
#pragma once

#include <type_traits>

#include "folia/host.hpp"
#include "folia/options.hpp"

namespace folia {

inline Option order_option() {
  return integer("order", "Order of the finite differences: 4, 6 or 8.")
      .at_least(4)
      .at_most(8)
      .by_default(4);
}

inline int read_order(const Host& host) {
  const int order = host.integer("order");
  if (order % 2 != 0) throw OptionError("order", "it must be 4, 6 or 8");
  return order;
}

// Calls `body` with the order as a constant, which can be a template's argument.
template <class Body>
auto with_order(int order, const Body& body) {
  if (order == 4) return body(std::integral_constant<int, 4>());
  if (order == 6) return body(std::integral_constant<int, 6>());
  return body(std::integral_constant<int, 8>());
}

}  // namespace folia
