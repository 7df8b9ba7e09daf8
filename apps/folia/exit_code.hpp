#pragma once

namespace folia::app {

inline constexpr int exit_finished = 0;
inline constexpr int exit_failed = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_stopped = 75;  // early, with a checkpoint

}  // namespace folia::app
