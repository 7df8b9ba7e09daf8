// Everything that is checked before a run writes anything. `folia check` does the same.
#pragma once

#include "description/description.hpp"
#include "driver/survey.hpp"
#include "run/kept_solve.hpp"
#include "run/schedule.hpp"

namespace folia::core {

struct PreparedRun {
  Physics physics;
  Survey survey;
  Schedule schedule;
  std::shared_ptr<KeptSolve> kept_solve;

  // What the series and the plugins' tables take on each rank by the end. The survey has the rest.
  double table_bytes() const;
};

// Checks the grid, creates the plugins and surveys the run on `rank_count` ranks. Collective.
// Throws BadInput with the file, the key and the value.
PreparedRun prepare_run(const RunDescription& description, int rank_count);

// Solves for the initial data, if their plugin must. Collective. Throws BadInput.
void prepare_initial_data(const RunDescription& description, const PreparedRun& prepared);

// Warns if the tables will outgrow this node. Such a run may be meant to stop long before its end.
void warn_of_long_tables(const RunDescription& description, const PreparedRun& prepared);

// Throws BadInput unless the run fits on the ranks that are running. Collective.
void require_memory(const RunDescription& description, const Survey& survey);

}  // namespace folia::core
