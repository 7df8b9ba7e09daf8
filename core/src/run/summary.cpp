#include "run/summary.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "base/communicator.hpp"
#include "base/log.hpp"
#include "base/processor.hpp"
#include "io/hdf5_file.hpp"
#include "options/key_path.hpp"
#include "plugins/library.hpp"
#include "run/machine.hpp"

namespace folia::core {

std::string summary_text(const Summary& summary, const RunDescription& description,
                         const Physics& physics) {
  constexpr std::array statuses{"running", "finished", "stopped", "failed"};
  Json json;
  json["status"] = statuses.at(static_cast<int>(summary.status));
  if (!summary.reason.empty()) json["reason"] = summary.reason;
  json["warnings"] = log::warnings();
  json["name"] = description.name;
  json["time"] = summary.time;
  json["end_time"] = description.time.end;
  json["iteration"] = summary.iteration;
  json["cell_updates"] = summary.cell_updates;
  json["evolve_seconds"] = summary.cost.evolve_seconds;
  for (const auto& [name, seconds] : summary.cost.timers) json["timers"][name] = seconds;
  json["work_seconds"] = summary.work_seconds;
  json["resumes"] = summary.cost.resumes;
  if (!summary.locked) json["locked"] = false;
  json["ranks"] = ranks::count();
  json["threads"] = thread_count();
  json["instruction_set"] = instruction_set();
  json["peak_memory_bytes"] = summary.peak_memory_bytes;
  json["versions"]["folia"] = FOLIA_VERSION;
  json["versions"]["plugin_abi"] = FOLIA_ABI_VERSION;
  json["versions"]["hdf5"] = Hdf5File::library_version();
  json["versions"]["compiler"] = __VERSION__;
  for (const ChosenPlugin& chosen : description.plugins) {
    // Readers look each role up in run.json, which leaves the default boundary out.
    if (find_key(*description.resolved, chosen.key) == nullptr) continue;
    const auto used = std::ranges::find(physics.instances, chosen.library->name(), &Instance::name);
    if (used == physics.instances.end()) continue;
    json["plugins"].push_back({{"role", chosen.key}, {"name", used->name}, {"file", used->file}});
  }
  // Paths and plugins' messages need not be UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

void recall_warnings(const Path& summary_file) {
  if (!exists(summary_file)) return;
  Json json = Json::parse(read_text(summary_file), nullptr, false);
  if (!json.is_object()) return;
  for (const Json& warning : json["warnings"])
    if (warning.is_string()) log::remember_warning(warning.get<std::string>());
}

bool reports_good_evolution(const Path& summary_file) {
  if (!exists(summary_file)) return false;
  Json json = Json::parse(read_text(summary_file), nullptr, false);
  return json.is_object() && json["time"] != 0 &&
         (json["status"] == "finished" || json["status"] == "stopped");
}

}  // namespace folia::core
