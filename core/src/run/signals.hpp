// Signals that ask a run to write a checkpoint and stop.
#pragma once

#include <string>

namespace folia::core {

// Catches SIGTERM, SIGINT and SIGUSR1 from now on. Another SIGINT, a second or more after the
// first, ends the process at once.
void catch_stop_signals();

// The signal that this rank has caught, or 0.
int caught_stop_signal();
std::string stop_signal_name(int signal);

}  // namespace folia::core
