#include "run/signals.hpp"

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

namespace folia::core {
namespace {

std::atomic<int> caught_signal = 0;
std::atomic<std::int64_t> first_interrupt_milliseconds = -1;

void note_stop_signal(int signal) {
  caught_signal = signal;
  if (signal != SIGINT) return;
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const std::int64_t now = clock.tv_sec * 1000 + clock.tv_nsec / 1000000;
  // One Ctrl-C can arrive twice: from the terminal, and from a parent that passes it on.
  std::int64_t first = -1;
  if (first_interrupt_milliseconds.compare_exchange_strong(first, now) || now - first < 1000)
    return;
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = note_stop_signal;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) sigaction(signal, &action, nullptr);
  // A file that grows past its limit is an error to report. And Ctrl-C on `folia run | tee` closes
  // the log before the checkpoint is written.
  for (const int signal : {SIGXFSZ, SIGPIPE}) std::signal(signal, SIG_IGN);
}

int caught_stop_signal() { return caught_signal; }

std::string stop_signal_name(int signal) {
  return signal == SIGTERM ? "SIGTERM" : signal == SIGINT ? "SIGINT" : "SIGUSR1";
}

}  // namespace folia::core
