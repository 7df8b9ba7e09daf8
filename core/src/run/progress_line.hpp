#pragma once

#include <cstdint>
#include <string>

#include "base/stopwatch.hpp"
#include "driver/simulation.hpp"

namespace folia::core {

// Such as "45 s", "12 min 5 s" or "3 d 4 h".
std::string duration_text(double seconds);

// Time, speed and time left: one line that renews itself on a terminal, else plain lines.
class ProgressLine {
 public:
  ProgressLine(const Progress& start, std::int64_t last_step, double time_step);
  ~ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void after_step(const Progress& progress);

 private:
  bool on_terminal_;
  std::int64_t last_step_, cell_updates_;
  double time_step_, steps_;  // of level 0
  // Sums in which older steps fade, since regridding changes the cost of a step.
  double recent_steps_ = 0, recent_updates_ = 0, recent_seconds_ = 0;
  double next_line_at_ = 0;
  Stopwatch since_start_, since_step_;
};

}  // namespace folia::core
