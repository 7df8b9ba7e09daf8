// The plugin under test, within a trial run.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "description/description.hpp"
#include "plugins/hosted_plugin.hpp"
#include "plugins/physics.hpp"

namespace folia::verify {

struct Subject {
  // Takes the largest symmetry that the plugins accept, unless a setting names one. Throws
  // BadInput.
  Subject(const core::PluginLibrary& library, const std::vector<core::Override>& settings);

  const core::PluginLibrary& library() const { return hosted->library(); }
  // Null for an EOS or a damping prescription that no plugin of the run uses.
  const core::Instance* instance() const;

  core::RunDescription description;
  core::Physics physics;
  // A second instance, which knows its declarations and exists even if the run does not use it.
  std::shared_ptr<core::HostedPlugin> hosted;
  int reach = 0;  // the widest that it declares
};

}  // namespace folia::verify
