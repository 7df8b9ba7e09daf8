// A star's fundamental l = 2, m = 0 oscillation on its fixed spacetime (Cowling's approximation).
#pragma once

#include "star.hpp"

namespace folia::tov {

// ln h changes by f(r) P_2(cos theta) exp(i omega t), and d/dt v_i = -alpha d_i (that change).
struct FMode {
  double omega;
  Curve f;
};

FMode solve_f_mode(const Star& star);

}  // namespace folia::tov
