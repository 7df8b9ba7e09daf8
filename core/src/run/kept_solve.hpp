// The solve of a run's initial data, kept in its output folder or in the folder FOLIA_SOLVES.
#pragma once

#include <memory>

#include "description/description.hpp"
#include "io/files.hpp"
#include "plugins/solution_store.hpp"
#include "run/input_files.hpp"

namespace folia::core {

// It finds and keeps nothing until it is opened. Trouble with its files is only ever a warning.
class KeptSolve : public SolutionStore {
 public:
  void open(const RunDescription& description, const Physics& physics, const InputChecksums& inputs,
            const Path& output);
  // Call this once the output folder is the run's own.
  void allow_writing();

  std::optional<std::string> find() override;
  void keep(std::string bytes) override;

 private:
  void wait_for_other_runs();

  std::string key_;
  Path file_;
  bool shared_ = false, may_write_ = false;
  std::optional<std::string> unwritten_;
  std::unique_ptr<Descriptor> lock_;  // from a `find` that fails until the file is written
};

}  // namespace folia::core
