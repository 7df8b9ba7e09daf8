#include <exception>

#include "base/communicator.hpp"
#include "base/errors.hpp"
#include "base/log.hpp"
#include "command_line.hpp"
#include "exit_code.hpp"

int main(int argc, char** argv) {
  using namespace folia;
  // The session outlives the message, or the launcher might end the first rank before it prints.
  const core::MpiSession session;
  if (core::ranks::self() != 0) core::log::silence();
  try {
    return app::execute_command_line(argc, argv);
  } catch (const core::BadInput& error) {
    core::log::write(core::log::Severity::error, error.what());
    return app::exit_bad_input;
  } catch (const std::exception& error) {
    core::log::write(core::log::Severity::error, error.what());
    return app::exit_failed;
  }
}
