#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <string>
#include <thread>

#include "base/communicator.hpp"
#include "base/errors.hpp"
#include "base/log.hpp"
#include "command_line.hpp"
#include "exit_code.hpp"

namespace {

using namespace folia;

// Ranks normally fail together. One that fails alone would wait in MPI_Finalize, and the others for
// it, until the allocation ran out; if it just leaves, the launcher ends them all.
void leave_unless_all_follow(const std::string& message, int code) {
  std::thread([=, rank = core::ranks::self()] {
    std::this_thread::sleep_for(std::chrono::minutes(1));
    if (rank != 0) std::fprintf(stderr, "error on rank %d: %s\n", rank, message.c_str());
    std::_Exit(code);
  }).detach();
}

int fail(const std::exception& error, int code) {
  core::log::write(core::log::Severity::error, error.what());
  if (core::ranks::count() > 1) leave_unless_all_follow(error.what(), code);
  return code;
}

}  // namespace

int main(int argc, char** argv) {
  // The session outlives the message, or the launcher might end the first rank before it prints.
  const core::MpiSession session;
  if (core::ranks::self() != 0) core::log::silence();
  try {
    return app::execute_command_line(argc, argv);
  } catch (const core::BadInput& error) {
    return fail(error, app::exit_bad_input);
  } catch (const std::exception& error) {
    return fail(error, app::exit_failed);
  }
}
