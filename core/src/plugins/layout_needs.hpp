// What the plugins of a run need of its grid, before there is one.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "options/values.hpp"
#include "plugins/library.hpp"

namespace folia::core {

// Plugins publish their needs as initial values whose names begin so.
inline constexpr std::string_view layout_prefix = "layout/";

struct LayoutNeeds {
  // Without the prefix. Of two plugins that publish one name, the greater numbers count.
  std::map<std::string, std::vector<double>> values;
  std::set<std::string> provided;
};

// Creates the plugins, in silence, on a vast uniform grid without symmetry. Throws BadSetting.
LayoutNeeds ask_layout_needs(const std::vector<ChosenPlugin>& chosen_plugins,
                             const std::shared_ptr<const OptionValues>& values, double spacing);

}  // namespace folia::core
