#include "run/prepare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/communicator.hpp"
#include "description/forgotten_units.hpp"
#include "plugins/create_physics.hpp"
#include "run/machine.hpp"
#include "run/region_checks.hpp"

namespace folia::core {

PreparedRun prepare_run(const RunDescription& description, int rank_count) {
  try {
    check_units(description);
    validate(description.grid);
    const auto kept_solve = std::make_shared<KeptSolve>();
    Physics physics =
        create_physics(description.plugins, description.values, description.grid, kept_solve);
    Survey surveyed = survey(description.grid, physics, rank_count);
    surveyed.bytes += rank_count * physics.forecast.bytes;
    surveyed.most_bytes_on_a_rank += physics.forecast.bytes;
    check_regions(description, physics);
    Schedule schedule(description, physics);
    return {std::move(physics), std::move(surveyed), std::move(schedule), kept_solve};
  } catch (const BadSetting& error) {
    throw description.explain(error);
  }
}

void prepare_initial_data(const RunDescription& description, const PreparedRun& prepared) {
  try {
    solve_initial_data(description.grid, prepared.physics);
  } catch (const BadSetting& error) {
    throw description.explain(error);
  }
}

double PreparedRun::table_bytes() const {
  const auto is_series = [](const std::string& name) { return name.starts_with('/'); };
  const auto series = static_cast<double>(std::ranges::count_if(physics.provided, is_series));
  return series * schedule.rows() * 2 * sizeof(double) +
         physics.forecast.bytes_per_step * static_cast<double>(schedule.last_step());
}

void warn_of_long_tables(const RunDescription& description, const PreparedRun& prepared) {
  const double needed = prepared.table_bytes() * ranks::on_this_node();
  if (needed <= node_memory_bytes() / 2) return;
  description.warn("time.end",
                   fmt::format("by then the series and tables, which each rank keeps, take {:.3g} "
                               "GB of this node's {:.3g} GB; record less, or less often.",
                               needed / 1e9, node_memory_bytes() / 1e9));
}

void require_memory(const RunDescription& description, const Survey& survey) {
  const auto require = [&](double needed, double available, const char* holder) {
    if (needed <= available) return;
    throw description.explain(BadSetting(
        "grid.spacing",
        fmt::format("the grid needs about {:.2f} GB of memory{}, and {} may use {:.2f} GB; use a "
                    "coarser or smaller grid, a symmetry, or more nodes.",
                    survey.bytes / 1e9,
                    needed < survey.bytes ? fmt::format(" ({:.2f} GB here)", needed / 1e9) : "",
                    holder, available / 1e9)));
  };
  ranks::together([&] {
    require(std::min(survey.bytes, survey.most_bytes_on_a_rank * ranks::on_this_node()),
            node_memory_bytes(), "this node");
    require(survey.most_bytes_on_a_rank, process_memory_bytes(), "this process");
  });
}

}  // namespace folia::core
