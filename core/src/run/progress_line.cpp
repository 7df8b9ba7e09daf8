#include "run/progress_line.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/communicator.hpp"
#include "base/log.hpp"

namespace folia::core {

std::string duration_text(double seconds) {
  if (seconds < 10) return fmt::format("{:.1f} s", seconds);
  const std::int64_t whole = std::llround(std::min(seconds, 1e15));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  if (whole < 86400) return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
  return fmt::format("{} d {} h", whole / 86400, whole / 3600 % 24);
}

ProgressLine::ProgressLine(const Progress& start, std::int64_t last_step, double time_step)
    : on_terminal_(ranks::self() == 0 && isatty(STDERR_FILENO) != 0),
      last_step_(last_step),
      cell_updates_(start.cell_updates),
      time_step_(time_step),
      steps_(start.steps.elapsed()) {}

ProgressLine::~ProgressLine() { log::transient(""); }

void ProgressLine::after_step(const Progress& progress) {
  const double steps = progress.steps.elapsed() - std::exchange(steps_, progress.steps.elapsed());
  const double fade = std::pow(0.98, steps);
  const std::int64_t updates =
      progress.cell_updates - std::exchange(cell_updates_, progress.cell_updates);
  recent_steps_ = fade * recent_steps_ + steps;
  recent_updates_ = fade * recent_updates_ + updates;
  recent_seconds_ = fade * recent_seconds_ + since_step_.lap();

  const double elapsed = since_start_.seconds();
  if (elapsed < next_line_at_) return;
  // Plain lines thin out, so that a week's log stays short.
  next_line_at_ = elapsed + (on_terminal_ ? 0.2 : std::clamp(elapsed / 20, 5.0, 300.0));
  const double seconds_a_step = recent_seconds_ / recent_steps_;
  const std::string line = fmt::format(
      "t = {:.6g} of {:.6g} ({}%), {:.3g} M cell updates/s, {} left", steps_ * time_step_,
      last_step_ * time_step_, static_cast<int>(100 * steps_ / last_step_),
      1e-6 * recent_updates_ / recent_seconds_,
      duration_text((last_step_ - steps_) * seconds_a_step));
  if (on_terminal_) return log::transient(line);
  log::info("{}", line);
}

}  // namespace folia::core
