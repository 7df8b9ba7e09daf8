#include "run/kept_solve.hpp"

#include <fcntl.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <utility>

#include "base/log.hpp"
#include "base/processor.hpp"
#include "io/checksums.hpp"
#include "io/locks.hpp"
#include "io/solve_file.hpp"
#include "options/key_path.hpp"

namespace folia::core {
namespace {

// All that the solution can depend on, with files by their content. Empty if some content is
// unknown.
std::string solve_key(const RunDescription& description, const Physics& physics,
                      const InputChecksums& inputs) {
  const Json& resolved = *description.resolved;
  const bool self_contained =
      physics.initial_data().initial_values->contains("solver/self_contained");
  Json key = {{"version", FOLIA_VERSION}, {"instructions", instruction_set()}};
  if (!self_contained) {
    key["grid"] = resolved.at("grid");
    for (const char* name : {"courant", "events"}) key[name] = resolved.at("time").at(name);
  }
  for (const ChosenPlugin& chosen : description.plugins) {
    const Kind kind = chosen.library->role().kind;
    if (self_contained && kind != Kind::eos && kind != Kind::initial_data) continue;
    Json options = *find_key(resolved, chosen.key);
    for (const auto& [path_key, checksum] : inputs) {
      if (!key_covers(chosen.key, path_key)) continue;
      if (checksum.empty()) return {};
      apply_override(options, {path_key.substr(chosen.key.size() + 1), Json(checksum).dump()});
    }
    key[chosen.key] = {options, checksum_of(chosen.library->file())};
    // A plugin can reach only those that were created before it.
    if (kind == Kind::initial_data) break;
  }
  return key.dump(-1, ' ', false, Json::error_handler_t::replace);
}

template <class Work>
void warning_of_failure(const char* consequence, const Work& work) {
  try {
    work();
  } catch (const std::runtime_error& error) {
    log::warning("{}, so {}", error.what(), consequence);
  }
}

}  // namespace

void KeptSolve::open(const RunDescription& description, const Physics& physics,
                     const InputChecksums& inputs, const Path& output) {
  if (!physics.initial_data().solve) return;
  warning_of_failure("the solve is not kept",
                     [&] { key_ = solve_key(description, physics, inputs); });
  const char* folder = std::getenv("FOLIA_SOLVES");
  shared_ = folder != nullptr && *folder != '\0';
  file_ = shared_ ? Path(folder) / solve_file_name(key_) : output / ".solve";
}

// Where there are no locks, runs that start together each solve for themselves.
void KeptSolve::wait_for_other_runs() {
  make_folder(file_.parent_path());
  lock_ = std::make_unique<Descriptor>(Path(file_).replace_extension(".lock"), O_RDWR | O_CREAT);
  if (try_to_lock(*lock_) != EWOULDBLOCK) return;
  log::info("waiting for another run that solves for the same initial data");
  while (try_to_lock(*lock_) == EWOULDBLOCK) continue;  // it sleeps
}

std::optional<std::string> KeptSolve::find() {
  if (key_.empty()) return std::nullopt;
  std::optional<std::string> bytes;
  const auto read = [&] { bytes = read_solve_file(file_, key_); };
  // A folder that cannot be written in still serves its files.
  warning_of_failure("the initial data are solved for again", read);
  if (!bytes && shared_) {
    try {
      wait_for_other_runs();
      read();
    } catch (const std::runtime_error&) {
      // A damaged file has had its warning, and a folder that is of no use gets one from `keep`.
    }
  }
  if (!bytes) return bytes;
  lock_.reset();
  log::info("the initial data take the solve that is kept in {}", file_.string());
  return bytes;
}

void KeptSolve::keep(std::string bytes) {
  unwritten_ = std::move(bytes);
  if (may_write_) allow_writing();
}

void KeptSolve::allow_writing() {
  may_write_ = true;
  const std::optional<std::string> bytes = std::exchange(unwritten_, std::nullopt);
  if (bytes && !bytes->empty() && !key_.empty())
    warning_of_failure("the solve is not kept", [&] { write_solve_file(file_, key_, *bytes); });
  lock_.reset();
}

}  // namespace folia::core
