#include "check_command.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/log.hpp"
#include "description/automatic_grid.hpp"
#include "description/description.hpp"
#include "driver/scaling_model.hpp"
#include "exit_code.hpp"
#include "options/quantity.hpp"
#include "plugins/library.hpp"
#include "print.hpp"
#include "run/branch.hpp"
#include "run/prepare.hpp"
#include "run/resume_check.hpp"

namespace folia::app {
namespace {

std::string bytes_in_words(double bytes) {
  if (bytes < 1e6) return fmt::format("{:.0f} kB", bytes / 1e3);
  if (bytes < 1e9) return fmt::format("{:.1f} MB", bytes / 1e6);
  return fmt::format("{:.1f} GB", bytes / 1e9);
}

std::string plugin_table(const core::RunDescription& description) {
  std::string text;
  for (const core::ChosenPlugin& chosen : description.plugins)
    text += fmt::format("{:<14}{}\n", chosen.key, chosen.library->name());
  return text;
}

// As JSON that can take the place of the description's own grid.
std::string laid_out_grid(const core::RunDescription& description) {
  if (core::laid_out_keys(description).empty()) return "";
  const core::Json& grid = description.resolved->at("grid");
  std::string regions;
  for (core::Json region : grid.at("refinement")) {
    if (region["centre"] == core::Json{0, 0, 0}) region.erase("centre");
    regions += (regions.empty() ? "\n    " : ",\n    ") + region.dump();
  }
  return fmt::format(R"(grid.auto stands for
"grid": {{
  "extent": {}, "spacing": {}, "symmetry": {},
  "refinement": [{}
  ]
}}

)",
                     grid.at("extent").dump(), grid.at("spacing").dump(),
                     grid.at("symmetry").dump(), regions);
}

std::string level_table(const core::Survey& survey) {
  std::string text = "level       spacing     time step  boxes         cells\n";
  for (int number = 0; const core::LevelSurvey& level : survey.levels)
    text += fmt::format("{:>5} {:>13.6g} {:>13.6g} {:>6} {:>13}\n", number++, level.spacing,
                        level.time_step, level.boxes, level.cells);
  return text;
}

std::string totals(const core::RunDescription& description, const core::Survey& survey,
                   std::int64_t steps, double table_bytes) {
  std::int64_t cells = 0;
  for (const core::LevelSurvey& level : survey.levels) cells += level.cells;
  const double step = description.grid.time_step(), end = static_cast<double>(steps) * step;
  const int most_levels = description.grid.levels();
  std::string text = fmt::format("levels        {}", survey.levels.size());
  if (most_levels > std::ssize(survey.levels))
    text += fmt::format(" at t = 0, up to {} later", most_levels);
  return text + fmt::format(
                    "\ncells         {}\nmemory        about {}\ntime step     {:.6g}\n"
                    "steps         {}, to t = {:.6g} ({:.4g} ms)\ncell updates  {:.3g}\n",
                    cells, bytes_in_words(survey.bytes + table_bytes), step, steps, end,
                    end / core::parse_quantity("1 ms", "time"),
                    static_cast<double>(steps) * static_cast<double>(survey.cell_updates_per_step));
}

std::string sharing_table(const core::ScalingForecast& forecast, int ranks) {
  std::string text = fmt::format(
      "\nOn {} ranks, for the busiest rank and one ghost exchange:\n"
      "level   ranks         cells  balance     received  messages\n",
      ranks);
  for (int number = 0; const core::LevelSharing& level : forecast.levels)
    text += fmt::format("{:>5} {:>7} {:>13} {:>7.1f}% {:>12} {:>9}\n", number++, level.ranks,
                        level.most_cells, 100 * level.balance, bytes_in_words(level.most_bytes),
                        level.most_messages);
  return text;
}

std::string work_table(const core::ScalingForecast& forecast, int ranks) {
  std::string text = "\nIn a step of level 0     all ranks  of their time\n";
  double waiting = 1;
  for (std::size_t kind = 0; kind < core::work_kinds.size(); ++kind) {
    const auto& [name, nanoseconds] = core::work_kinds[kind];
    const double share = forecast.work[kind] * nanoseconds / (ranks * forecast.nanoseconds);
    text += fmt::format("{:<20} {:>13.6g} {:>13.1f}%\n", name, forecast.work[kind], 100 * share);
    waiting -= share;
  }
  return text + fmt::format("{:<34} {:>13.1f}%\n", "waiting", 100 * std::abs(waiting));
}

std::string scaling_report(const core::GridSpec& grid, const core::PreparedRun& run, int ranks) {
  const auto forecast_on = [&](int count) {
    return core::forecast_scaling({grid, run.physics.ghost_width}, run.survey.grid,
                                  static_cast<int>(run.physics.stored.size()), count);
  };
  const core::ScalingForecast forecast = forecast_on(ranks);
  const double speed_up = forecast_on(1).nanoseconds / forecast.nanoseconds;
  return sharing_table(forecast, ranks) + work_table(forecast, ranks) +
         fmt::format(
             "\nload balance  {:.1f}%\nrank's memory about {} at most\n"
             "efficiency    {:.1f}%, or {:.1f} times one rank, by a model fitted to vacuum runs on "
             "one machine\n",
             100 * forecast.balance,
             bytes_in_words(run.survey.most_bytes_on_a_rank + run.table_bytes()),
             100 * speed_up / ranks, speed_up);
}

}  // namespace

int check_command(const CheckArguments& arguments) {
  core::RunDescription description =
      core::load_description(arguments.file, core::parse_overrides(arguments.settings));
  core::Records records;
  std::optional<core::Checkpoint> start;
  if (!arguments.source.empty()) start = core::find_branch_point(arguments.source, records);
  if (start) description = core::description_to_resume(*start, description);
  const int ranks = arguments.ranks > 0 ? arguments.ranks : core::ranks::count();
  const core::PreparedRun prepared = core::prepare_run(description, ranks);
  if (start) core::plan_continuation(*start, true, description, prepared, records);
  const core::Survey& survey = prepared.survey;
  const std::int64_t steps = prepared.schedule.last_step();

  print_result(fmt::format("The run {} is valid.\n\n{}\n{}{}\n{}", description.name,
                           plugin_table(description), laid_out_grid(description),
                           level_table(survey),
                           totals(description, survey, steps, ranks * prepared.table_bytes())));
  if (start)
    print_result(fmt::format("branches at   t = {:.10g}, after {} of these steps, from {}\n",
                             start->state.time, start->state.progress.steps.iteration,
                             start->folder.string()));
  if (arguments.ranks > 0 || ranks > 1)
    print_result(scaling_report(description.grid, prepared, ranks));
  core::warn_of_long_tables(description, prepared);
  try {
    if (ranks == core::ranks::count()) core::require_memory(description, survey);
  } catch (const core::BadInput& error) {
    // Only a warning, since the run may be meant for a larger machine.
    core::log::warning("{}", error.what());
  }
  return exit_finished;
}

}  // namespace folia::app
