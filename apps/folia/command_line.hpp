#pragma once

namespace folia::app {

// Runs the command that the arguments name, and returns its exit code. Throws what it throws.
int execute_command_line(int argc, const char* const* argv);

}  // namespace folia::app
