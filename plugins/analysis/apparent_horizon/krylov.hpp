// Linear systems whose matrix is known only by its action.
#pragma once

#include <functional>
#include <vector>

namespace folia::horizons {

using LinearMap = std::function<std::vector<double>(const std::vector<double>&)>;

// The best that a limited number of iterations gives. `map` should be near the identity.
std::vector<double> solve_iteratively(const LinearMap& map, const std::vector<double>& source);

}  // namespace folia::horizons
