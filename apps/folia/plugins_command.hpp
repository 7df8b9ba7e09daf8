#pragma once

#include <string>

namespace folia::app {

struct PluginsArguments {
  std::string name;  // empty for all
  bool markdown = false;
};

int plugins_command(const PluginsArguments& arguments);

}  // namespace folia::app
