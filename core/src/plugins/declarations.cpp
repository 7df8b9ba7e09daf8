#include "plugins/declarations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/errors.hpp"
#include "options/option_text.hpp"
#include "options/quantity.hpp"
#include "options/resolver.hpp"
#include "options/words.hpp"
#include "plugins/roles.hpp"
#include "plugins/struct_sizes.hpp"

namespace folia::core {
namespace {

std::string text_or_empty(const char* text) { return text != nullptr ? text : ""; }

// Nothing, if the plugin does not offer the interface. `calls` are those that it must have.
template <class Interface, class... Function>
std::optional<Interface> offered_interface(const FoliaPlugin& plugin, const char* id,
                                           Function Interface::*... calls) {
  const auto* offered = static_cast<const Interface*>(plugin.find_interface(id));
  if (offered == nullptr) return std::nullopt;
  const std::optional<Interface> table = zero_extended(offered);
  if (!table || (((*table).*calls == nullptr) || ...))
    throw BadInput(fmt::format("its interface {} has too small a size or a null function", id));
  return table;
}

template <class Interface, class... Function>
std::optional<Interface> interface_of_role(const FoliaPlugin& plugin, const Role& role,
                                           const char* id, Function Interface::*... calls) {
  const std::optional<Interface> table = offered_interface(plugin, id, calls...);
  const bool wanted = role.interface == id;
  if (table.has_value() != wanted)
    throw BadInput(fmt::format("a plugin of kind {} {} offer the interface {}", plugin.kind,
                               wanted ? "must" : "may not", id));
  return table;
}

Options import_option_list(const FoliaOption* const* declared, int depth);

Option import_option(const FoliaOption& declared, int depth) {
  Option option{text_or_empty(declared.name),
                text_or_empty(declared.help),
                declared.type,
                declared.flags,
                text_or_empty(declared.unit),
                text_or_empty(declared.default_json),
                declared.minimum,
                declared.maximum};
  const auto require = [&](bool holds, const std::string& fault) {
    if (!holds) throw BadInput(fmt::format("its option \"{}\" {}", option.name, fault));
  };
  require(is_identifier(option.name) && (depth > 0 || option.name != "plugin"),
          "needs a name of letters, digits and _, other than \"plugin\"");
  require(option.type >= FOLIA_NUMBER && option.type <= FOLIA_OBJECT, "has an unknown type");
  require(option.flags < 2 * FOLIA_ADJUSTABLE, "has a flag that needs a newer Folia");
  require(option.unit_kind.empty() || !units_of(option.unit_kind).empty(),
          "has a unit other than length, time, mass, density, pressure and rate");
  require(depth < 16, "is nested too deeply");
  if (option.type == FOLIA_CHOICE) {
    for (const char* const* word = declared.choices; word != nullptr && *word != nullptr; ++word)
      option.choices.emplace_back(*word);
    require(!option.choices.empty(), "has no choices");
  }
  if (option.type == FOLIA_OBJECT) option.members = import_option_list(declared.members, depth + 1);
  option.former_json = text_or_empty(declared.former_json);
  require(option.former_json.empty() || !option.default_json.empty(),
          "has a former value, and so needs a default");
  for (const auto& [what, json] :
       {std::pair{"default", option.default_json}, {"former value", option.former_json}}) {
    try {
      if (!json.empty()) resolve_declared(option, json);
    } catch (const BadInput& error) {
      require(false, fmt::format("has the invalid {} {} ({})", what, json, error.what()));
    }
  }
  return option;
}

Options import_option_list(const FoliaOption* const* declared, int depth) {
  Options options;
  for (; declared != nullptr && *declared != nullptr; ++declared) {
    const std::optional<FoliaOption> whole = zero_extended(*declared);
    if (!whole) throw BadInput("an option has too small a size");
    Option option = import_option(*whole, depth);
    if (find_option(options, option.name) != nullptr)
      throw BadInput(fmt::format("its option \"{}\" is declared twice", option.name));
    options.push_back(std::move(option));
  }
  return options;
}

}  // namespace

FoliaPlugin import_plugin(const FoliaPlugin* declared, const std::string& file_stem) {
  if (declared == nullptr) throw BadInput("its function folia_plugin returned null");
  if (declared->abi_version != FOLIA_ABI_VERSION)
    throw BadInput(fmt::format(
        "it was built for plugin ABI version {}, but this Folia has version {}; {}",
        declared->abi_version, FOLIA_ABI_VERSION,
        declared->abi_version > FOLIA_ABI_VERSION ? "use a newer Folia, or rebuild it with this SDK"
                                                  : "set abi_version to FOLIA_ABI_VERSION"));
  const std::optional<FoliaPlugin> plugin = zero_extended(declared);
  if (!plugin)
    throw BadInput("its FoliaPlugin has too small a size; set size to sizeof(FoliaPlugin)");
  if (plugin->name == nullptr || plugin->kind == nullptr || plugin->create == nullptr ||
      plugin->destroy == nullptr || plugin->find_interface == nullptr)
    throw BadInput("its name, kind, create, destroy or find_interface is null");
  if (plugin->name != file_stem)
    throw BadInput(
        fmt::format("it holds the plugin \"{0}\", whose file must be called {0}.so; "
                    "two plugins cannot share a name",
                    plugin->name));
  if (find_role(plugin->kind) == nullptr)
    throw BadInput(
        fmt::format("its kind \"{}\" is not {}", plugin->kind, listed(role_names(), "or")));
  return *plugin;
}

Interfaces import_interfaces(const FoliaPlugin& plugin) {
  const Role& role = *find_role(plugin.kind);
  const Interfaces found{
      interface_of_role(plugin, role, FOLIA_FORMULATION_1, &FoliaFormulation::initialise,
                        &FoliaFormulation::rates, &FoliaFormulation::complete,
                        &FoliaFormulation::to_adm),
      interface_of_role(plugin, role, FOLIA_MATTER_1, &FoliaMatter::initialise, &FoliaMatter::rates,
                        &FoliaMatter::stress_energy, &FoliaMatter::complete),
      interface_of_role(plugin, role, FOLIA_DAMPING_1, &FoliaDamping::damping),
      interface_of_role(plugin, role, FOLIA_EOS_1, &FoliaEos::density_range, &FoliaEos::evaluate),
      interface_of_role(plugin, role, FOLIA_INITIAL_DATA_1, &FoliaInitialData::initial_data),
      offered_interface(plugin, FOLIA_DERIVER_1, &FoliaDeriver::derive),
      offered_interface(plugin, FOLIA_OBSERVER_1, &FoliaObserver::observe),
      offered_interface(plugin, FOLIA_SOLVER_1, &FoliaSolver::solve, &FoliaSolver::adopt_solution),
      interface_of_role(plugin, role, FOLIA_GAUGE_1, &FoliaGauge::gauge),
      interface_of_role(plugin, role, FOLIA_PERTURBATION_1, &FoliaPerturbation::perturb),
      interface_of_role(plugin, role, FOLIA_BOUNDARY_1, &FoliaBoundary::boundary),
      // A boundary may add an absorbing layer.
      role.kind == Kind::boundary
          ? offered_interface(plugin, FOLIA_SOURCE_1, &FoliaSource::add_sources)
          : interface_of_role(plugin, role, FOLIA_SOURCE_1, &FoliaSource::add_sources),
      offered_interface(plugin, FOLIA_EOS_2, &FoliaHotEos::ranges, &FoliaHotEos::evaluate_hot,
                        &FoliaHotEos::beta_equilibrium)};
  if (found.hot_eos && !found.eos)
    throw BadInput("only an EOS may offer the interface " FOLIA_EOS_2);
  if (found.solver && !found.initial_data)
    throw BadInput("only initial data may offer the interface " FOLIA_SOLVER_1);
  if (role.interface.empty() && !found.deriver && !found.observer)
    throw BadInput(fmt::format("a plugin of kind {} must offer the interface {} or {}", role.name,
                               FOLIA_OBSERVER_1, FOLIA_DERIVER_1));
  return found;
}

Options import_options(const FoliaOption* const* declared) {
  return import_option_list(declared, 0);
}

}  // namespace folia::core
