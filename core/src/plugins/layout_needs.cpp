#include "plugins/layout_needs.hpp"

#include <algorithm>

#include "plugins/hosted_plugin.hpp"

namespace folia::core {

LayoutNeeds ask_layout_needs(const std::vector<ChosenPlugin>& chosen_plugins,
                             const std::shared_ptr<const OptionValues>& values, double spacing) {
  // A spacing that is far too small must not make the grid too small for the bodies.
  spacing = std::max(spacing, 1e-3);
  const double extent = spacing * (1 << 27);
  const GridSpec grid{.extent = {extent, extent, extent},
                      .spacing = spacing,
                      .courant = values->number("time.courant"),
                      .events_by_level = values->text("time.events") == "every_level"};
  HostedPlugin::List plugins;
  LayoutNeeds needs;
  for (const ChosenPlugin& chosen : chosen_plugins) {
    plugins.push_back(std::make_shared<HostedPlugin>(chosen, values, grid, plugins,
                                                     HostedPlugin::Purpose::layout));
    needs.provided.insert(plugins.back()->provided().begin(), plugins.back()->provided().end());
    for (const auto& [name, numbers] : plugins.back()->initial_values()) {
      if (!name.starts_with(layout_prefix)) continue;
      std::vector<double>& kept = needs.values[name.substr(layout_prefix.size())];
      kept = std::max(kept, numbers);
    }
  }
  return needs;
}

}  // namespace folia::core
