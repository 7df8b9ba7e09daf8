// Notices when the grid at one sphere is too coarse for the waves that cross it.
#pragma once

#include <string>

#include "psi4/multipoles.hpp"

namespace folia::waves {

// Affects the log alone, so it is not kept in checkpoints.
class ResolutionWatch {
 public:
  explicit ResolutionWatch(double radius) : radius_(radius) {}

  // Takes each sample in turn. Returns a complaint once at most, and otherwise nothing.
  std::string check(const Multipoles& sample, double time, double spacing);

 private:
  std::string complaint(const Multipoles& sample, double time, double spacing) const;

  double radius_;
  bool has_complained_ = false;
  std::vector<Mode> last_modes_;
  double first_time_ = 0, last_time_ = 0;
  double power_ = 0, rate_power_ = 0;  // sums of |Psi4|^2 and |d Psi4 / dt|^2
};

}  // namespace folia::waves
