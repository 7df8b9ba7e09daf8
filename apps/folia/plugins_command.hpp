#pragma once

#include <optional>
#include <string>
#include <vector>

namespace folia::app {

struct PluginsArguments {
  std::string name;  // empty for all
  bool markdown = false;
  std::optional<std::string> verify;
  std::vector<std::string> settings;  // for the trial run of --verify
};

int plugins_command(const PluginsArguments& arguments);

}  // namespace folia::app
