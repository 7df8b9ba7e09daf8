#pragma once

#include <string>

namespace folia::app {

struct NewPluginArguments {
  std::string kind, name;
};

int new_plugin_command(const NewPluginArguments& arguments);

}  // namespace folia::app
