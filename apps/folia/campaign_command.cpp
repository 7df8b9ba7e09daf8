// Validates every run of a campaign. The Python tools then name, start and watch them.
#include "campaign_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/log.hpp"
#include "campaign_file.hpp"
#include "description/automatic_grid.hpp"
#include "description/new_options.hpp"
#include "options/key_path.hpp"
#include "options/words.hpp"
#include "python_tools.hpp"
#include "run/branch.hpp"
#include "run/control_group.hpp"
#include "run/history.hpp"
#include "run/machine.hpp"
#include "run/prepare.hpp"
#include "run/resume_check.hpp"

namespace folia::app {
namespace {

using core::Json;

std::string run_in_words(const CampaignRun& run) {
  if (!run.name.empty()) return "the case " + core::quoted_value(run.name);
  std::vector<std::string> settings;
  settings.reserve(run.varied.size());
  for (const core::Override& change : run.varied)
    settings.push_back(core::printable(change.key) + " = " + core::printable(change.value));
  return "the run with " + core::listed(settings, "and");
}

struct BranchPoint {
  std::optional<core::Checkpoint> checkpoint;
  core::Records records;
};

Json validated_run(const Campaign& campaign, const CampaignRun& run, const BranchPoint& start,
                   bool runs_here) {
  std::vector<core::Override> changes = campaign.common;
  changes.insert(changes.end(), run.varied.begin(), run.varied.end());
  core::RunDescription description = core::make_description(
      *campaign.base, campaign.base_file, campaign.base_file.parent_path(), changes);
  if (start.checkpoint) description = core::description_to_resume(*start.checkpoint, description);
  core::PreparedRun prepared = core::prepare_run(description, campaign.ranks);
  if (start.checkpoint) {
    core::Records records{start.records.published, start.records.surfaces, {}, {}};
    core::plan_continuation(*start.checkpoint, true, description, prepared, records);
  }
  if (runs_here) {
    // All ranks will share this node.
    prepared.survey.most_bytes_on_a_rank = prepared.survey.bytes;
    core::require_memory(description, prepared.survey);
  }
  Json varied = Json::object();
  for (const core::Override& change : run.varied) varied[change.key] = Json::parse(change.value);
  Json implied = Json::array();
  for (const core::ImpliedValue& each : core::implied_values(description))
    implied.push_back({{"key", each.key}, {"value", each.value}, {"yields", each.yields}});
  return {{"name", run.name},
          {"implied", implied},
          {"laid_out", core::laid_out_keys(description)},
          {"varied", varied},
          {"description", *description.resolved},
          {"inputs", core::input_checksums(description, prepared.physics)},
          {"cell_updates", static_cast<double>(prepared.schedule.last_step()) *
                               static_cast<double>(prepared.survey.cell_updates_per_step)},
          {"memory_bytes", prepared.survey.bytes}};
}

}  // namespace

int campaign_command(const CampaignArguments& arguments) {
  const PythonTools tools("campaign", {"h5py"});
  const Campaign campaign = read_campaign(arguments.file);
  const std::string file = core::printable(arguments.file, 4096);
  // What the plugins have to say is in each run's own log.
  core::log::hide_information();
  BranchPoint start;
  Json source = Json::object();
  if (!campaign.source.empty()) {
    const core::Checkpoint& found =
        start.checkpoint.emplace(core::find_branch_point(campaign.source, start.records));
    source = {{"checkpoint", found.folder.string()},
              {"checksum", core::checksum_of_checkpoint(found)},
              {"time", found.state.time}};
  }
  Json runs = Json::array();
  for (const CampaignRun& run : campaign.runs) {
    try {
      runs.push_back(validated_run(campaign, run, start, !arguments.dry_run && !arguments.slurm));
    } catch (const core::BadInput& error) {
      throw core::BadInput(fmt::format("{}: nothing was started, since {} is not valid.\n{}", file,
                                       run_in_words(run), error.what()));
    }
  }
  const Json request{
      {"file", file},
      {"name", campaign.name},
      {"ranks", campaign.ranks},
      {"threads", campaign.threads},
      {"sbatch", campaign.sbatch},
      {"runs", runs},
      {"source", source},
      {"jobs", arguments.jobs},
      {"dry_run", arguments.dry_run},
      {"slurm", arguments.slurm},
      {"core_quota", static_cast<int>(std::min(core::control_group_limits().cores, 1e6))},
      {"memory_bytes", core::node_memory_bytes()}};
  tools.execute({arguments.output, own_executable().string()},
                request.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace folia::app
