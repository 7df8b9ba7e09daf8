#include "plugins/create_physics.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/communicator.hpp"
#include "base/log.hpp"
#include "options/words.hpp"
#include "plugins/hosted_plugin.hpp"

namespace folia::core {
namespace {

void drop_unused_services(HostedPlugin::List& plugins) {
  std::string formulation;
  for (const auto& plugin : plugins)
    if (plugin->library().role().kind == Kind::formulation) formulation = plugin->library().name();
  std::erase_if(plugins, [&](const auto& plugin) {
    const Role& role = plugin->library().role();
    if (!role.only_serves || plugin->is_used()) return false;
    log::info("{}, so the {} plugin {} is ignored",
              role.kind == Kind::damping ? formulation + " has no damping" : "no plugin uses it",
              role.name, plugin->library().name());
    return true;
  });
}

// A run that ignored its gauge would be silently wrong.
void check_gauges_are_used(const HostedPlugin::List& plugins) {
  for (const auto& plugin : plugins)
    if (plugin->library().role().kind == Kind::gauge && !plugin->is_used())
      throw plugin->fault("the formulation does not take gauge plugins");
}

void check_needs(const HostedPlugin::List& plugins) {
  for (const auto& user : plugins)
    for (const std::string& name : user->needed()) {
      const auto provides = [&](const auto& other) { return other->provides(name, *user); };
      if (!is_adm_name(name) && std::ranges::none_of(plugins, provides))
        throw user->fault(fmt::format(
            "it needs \"{}\", which no plugin of this run provides; add one that does", name));
    }
}

// Two writers of one series would double its rows.
void check_series_have_one_writer(const HostedPlugin::List& plugins) {
  std::map<std::string, std::string> writers;
  for (const auto& plugin : plugins)
    for (const std::string& name : plugin->provided())
      if (name.starts_with('/') && !writers.emplace(name, plugin->library().name()).second)
        throw plugin->fault(
            fmt::format("the series {} is already provided by {}", name, writers.at(name)));
}

void warn_of_abandoned_matter(const Physics& physics) {
  const auto is_matter = [](const Instance& instance) { return instance.matter != nullptr; };
  if (std::ranges::any_of(physics.instances, is_matter)) return;
  for (const Instance& source : physics.instances) {
    std::vector<std::string> names;
    for (const auto& [name, first] : physics.initial_fields)
      if (first >= source.first_initial && first < source.first_initial + source.initial_count)
        names.push_back(name);
    if (!names.empty())
      log::warning("{} gives {}, but the run has no hydro or matter plugin, so it is a vacuum",
                   source.name, listed(names, "and"));
  }
}

void add_instance(const std::shared_ptr<HostedPlugin>& plugin,
                  const std::shared_ptr<SolutionStore>& store, Physics& physics) {
  const PluginLibrary& library = plugin->library();
  const Interfaces& offered = library.interfaces();
  const auto or_null = [](const auto& table) { return table ? &*table : nullptr; };
  Instance instance{.name = library.name(),
                    .file = library.file().string(),
                    .self = std::shared_ptr<void>(plugin, plugin->self()),
                    .formulation = or_null(offered.formulation),
                    .matter = or_null(offered.matter),
                    .initial_data = or_null(offered.initial_data),
                    .perturbation = or_null(offered.perturbation),
                    .boundary = or_null(offered.boundary),
                    .source = or_null(offered.source),
                    .deriver = or_null(offered.deriver),
                    .observer = or_null(offered.observer),
                    .initial_values = &plugin->initial_values()};
  if (offered.solver) instance.solve = [plugin, store] { plugin->solve(store.get()); };
  physics.counters.insert(physics.counters.end(), plugin->counters().begin(),
                          plugin->counters().end());
  instance.key = plugin->key();
  instance.provided = plugin->provided();
  instance.inputs = plugin->inputs();
  add_fields(plugin->fields(), instance, physics);
  // These work on the fields of all the others.
  if (offered.boundary || offered.source) instance.first_stored = 0;
  physics.provided.insert(plugin->provided().begin(), plugin->provided().end());
  const Forecast& forecast = plugin->forecast();
  physics.forecast.ranges.insert(forecast.ranges.begin(), forecast.ranges.end());
  physics.forecast.bytes += forecast.bytes;
  physics.forecast.bytes_per_step += forecast.bytes_per_step;
  physics.instances.push_back(std::move(instance));
}

}  // namespace

Physics create_physics(const std::vector<ChosenPlugin>& chosen_plugins,
                       const std::shared_ptr<const OptionValues>& values, const GridSpec& grid,
                       const std::shared_ptr<SolutionStore>& store) {
  Physics physics;
  ranks::together([&] {
    HostedPlugin::List plugins;
    for (const ChosenPlugin& chosen : chosen_plugins)
      plugins.push_back(std::make_shared<HostedPlugin>(chosen, values, grid, plugins));
    drop_unused_services(plugins);
    check_gauges_are_used(plugins);
    check_needs(plugins);
    check_series_have_one_writer(plugins);
    for (const auto& plugin : plugins) add_instance(plugin, store, physics);
    warn_of_abandoned_matter(physics);
  });
  return physics;
}

}  // namespace folia::core
