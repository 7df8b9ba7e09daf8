#include "plugins/declarations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "base/errors.hpp"
#include "description/core_options.hpp"
#include "description/option_text.hpp"
#include "description/quantity.hpp"
#include "description/resolver.hpp"
#include "description/words.hpp"

namespace folia::core {
namespace {

std::string text_or_empty(const char* text) { return text != nullptr ? text : ""; }

// Whether the plugin offers the interface, which must then be whole.
template <class Interface, class... Function>
bool offers_interface(const FoliaPlugin& plugin, const char* id, Function Interface::*... calls) {
  const auto* table = static_cast<const Interface*>(plugin.find_interface(id));
  if (table == nullptr) return false;
  if (table->size < sizeof(Interface) || ((table->*calls == nullptr) || ...))
    throw BadInput(fmt::format("its interface {} has too small a size or a null function", id));
  return true;
}

template <class Interface, class... Function>
void match_interface(const FoliaPlugin& plugin, bool wanted, const char* id,
                     Function Interface::*... calls) {
  if (offers_interface(plugin, id, calls...) != wanted)
    throw BadInput(fmt::format("a plugin of kind {} {} offer the interface {}", plugin.kind,
                               wanted ? "must" : "may not", id));
}

void check_interfaces(const FoliaPlugin& plugin) {
  const std::string_view kind = plugin.kind;
  match_interface(plugin, kind == "formulation", FOLIA_FORMULATION_1, &FoliaFormulation::initialise,
                  &FoliaFormulation::rates, &FoliaFormulation::complete, &FoliaFormulation::to_adm);
  match_interface(plugin, kind == "hydro" || kind == "matter", FOLIA_MATTER_1,
                  &FoliaMatter::initialise, &FoliaMatter::rates, &FoliaMatter::stress_energy,
                  &FoliaMatter::complete);
  match_interface(plugin, kind == "damping", FOLIA_DAMPING_1, &FoliaDamping::damping);
  match_interface(plugin, kind == "eos", FOLIA_EOS_1, &FoliaEos::density_range,
                  &FoliaEos::evaluate);
  match_interface(plugin, kind == "initial_data", FOLIA_INITIAL_DATA_1,
                  &FoliaInitialData::initial_data);
  const bool derives = offers_interface(plugin, FOLIA_DERIVER_1, &FoliaDeriver::derive);
  const bool observes = offers_interface(plugin, FOLIA_OBSERVER_1, &FoliaObserver::observe);
  if (kind == "analysis" && !derives && !observes)
    throw BadInput(fmt::format("a plugin of kind analysis must offer the interface {} or {}",
                               FOLIA_OBSERVER_1, FOLIA_DERIVER_1));
}

Options import_option_list(const FoliaOption* const* declared, int depth);

Option import_option(const FoliaOption& declared, int depth) {
  if (declared.size < sizeof(FoliaOption)) throw BadInput("an option has too small a size");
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
  require(option.flags < 2 * FOLIA_ONE_FOR_ALL, "has a flag that needs a newer Folia");
  require(option.unit_kind.empty() || !units_of(option.unit_kind).empty(),
          "has a unit other than length, time, mass, density, pressure and rate");
  require(depth < 16, "is nested too deeply");
  if (option.type == FOLIA_CHOICE) {
    for (const char* const* word = declared.choices; word != nullptr && *word != nullptr; ++word)
      option.choices.emplace_back(*word);
    require(!option.choices.empty(), "has no choices");
  }
  if (option.type == FOLIA_OBJECT) option.members = import_option_list(declared.members, depth + 1);
  try {
    check_default(option);
  } catch (const BadInput& error) {
    require(false,
            fmt::format("has the invalid default {} ({})", option.default_json, error.what()));
  }
  return option;
}

Options import_option_list(const FoliaOption* const* declared, int depth) {
  Options options;
  for (; declared != nullptr && *declared != nullptr; ++declared) {
    Option option = import_option(**declared, depth);
    if (find_option(options, option.name) != nullptr)
      throw BadInput(fmt::format("its option \"{}\" is declared twice", option.name));
    options.push_back(std::move(option));
  }
  return options;
}

}  // namespace

void check_plugin_declaration(const FoliaPlugin* plugin, const std::string& file_stem) {
  if (plugin == nullptr) throw BadInput("its function folia_plugin returned null");
  if (plugin->abi_version != FOLIA_ABI_VERSION)
    throw BadInput(fmt::format(
        "it was built for plugin ABI version {}, but this Folia has version {}; {}",
        plugin->abi_version, FOLIA_ABI_VERSION,
        plugin->abi_version > FOLIA_ABI_VERSION ? "use a newer Folia, or rebuild it with this SDK"
                                                : "set abi_version to FOLIA_ABI_VERSION"));
  if (plugin->size < sizeof(FoliaPlugin))
    throw BadInput("its FoliaPlugin has too small a size; set size to sizeof(FoliaPlugin)");
  if (plugin->name == nullptr || plugin->kind == nullptr || plugin->create == nullptr ||
      plugin->destroy == nullptr || plugin->find_interface == nullptr)
    throw BadInput("its name, kind, create, destroy or find_interface is null");
  if (plugin->name != file_stem)
    throw BadInput(
        fmt::format("it holds the plugin \"{0}\", whose file must be called {0}.so; "
                    "two plugins cannot share a name",
                    plugin->name));
  std::vector<std::string> kinds;
  kinds.reserve(roles.size());
  for (const Role& role : roles) kinds.emplace_back(role.name);
  if (std::ranges::count(kinds, plugin->kind) == 0)
    throw BadInput(fmt::format("its kind \"{}\" is not {}", plugin->kind, listed(kinds, "or")));
  check_interfaces(*plugin);
}

Options import_options(const FoliaOption* const* declared) {
  return import_option_list(declared, 0);
}

}  // namespace folia::core
