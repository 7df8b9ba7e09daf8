#include "subject.hpp"

#include <algorithm>

#include "../installation.hpp"
#include "run/prepare.hpp"

namespace folia::verify {
namespace {

std::vector<core::Override> choice_of(const core::PluginLibrary& library) {
  const std::string key = std::string(library.role().name) + (library.role().list ? ".0" : "");
  return {{"plugin_path.0", absolute(library.file()).parent_path().string(), {}, "--verify"},
          {key, "{}", {}, "--verify"},
          {key + ".plugin", library.name(), {}, "--verify"}};
}

}  // namespace

Subject::Subject(const core::PluginLibrary& library, const std::vector<core::Override>& settings) {
  for (const std::string symmetry : {"octant", "bitant_pi", "bitant", "none"}) {
    std::vector<core::Override> changes = choice_of(library);
    changes.push_back({"grid.symmetry", symmetry, {}, "--verify"});
    changes.insert(changes.end(), settings.begin(), settings.end());
    description = core::load_description(app::shared_folder() / "trial_run.json", changes);
    try {
      core::PreparedRun prepared = core::prepare_run(description, 1);
      core::require_memory(description, prepared.survey);
      core::prepare_initial_data(description, prepared);
      physics = std::move(prepared.physics);
      break;
    } catch (const core::BadInput&) {
      if (symmetry == "none") throw;
    }
  }

  core::HostedPlugin::List earlier;
  for (const core::ChosenPlugin& chosen : description.plugins) {
    earlier.push_back(std::make_shared<core::HostedPlugin>(chosen, description.values,
                                                           description.grid, earlier));
    if (chosen.library->name() != library.name()) continue;
    hosted = earlier.back();
    for (const core::DeclaredField& field : hosted->fields()) reach = std::max(reach, field.reach);
    // These read the fields of other plugins, which always have three cells about them.
    if (library.interfaces().boundary || library.interfaces().source) reach = std::max(reach, 3);
    return;
  }
  throw core::BadInput("the settings remove " + library.name() + " from the trial run.");
}

const core::Instance* Subject::instance() const {
  const auto found = std::ranges::find(physics.instances, library().name(), &core::Instance::name);
  return found == physics.instances.end() ? nullptr : &*found;
}

}  // namespace folia::verify
