#include "description/plugin_choice.hpp"

#include <fmt/core.h>

#include "base/log.hpp"
#include "options/key_path.hpp"
#include "options/option_text.hpp"
#include "options/provenance.hpp"
#include "options/words.hpp"
#include "plugins/catalogue.hpp"

namespace folia::core {
namespace {

std::vector<std::filesystem::path> own_plugin_folders(const OptionValues& values) {
  std::vector<std::filesystem::path> folders;
  for (std::size_t n = 0; n < values.count("plugin_path"); ++n) {
    const std::string key = join_key("plugin_path", n);
    std::error_code error;
    const std::filesystem::directory_iterator readable(values.text(key), error);
    if (error)
      throw BadSetting(key, fmt::format("must be a folder of plugins, but {}: {}.",
                                        printable(values.text(key), 4096), error.message()));
    folders.emplace_back(values.text(key));
  }
  return folders;
}

class RoleResolver {
 public:
  RoleResolver(const Provenance& provenance, OptionValues& values)
      : provenance_(provenance),
        grid_boundary_(values.text("grid.boundary")),
        resolver_(provenance, values),
        catalogue_(own_plugin_folders(values)) {}

  // Null for a role that is absent.
  Json resolve(const Role& role) {
    const Json* given = find_member(provenance_.written, role.name);
    if (role.kind == Kind::boundary) return boundary(role, given);
    if (given == nullptr || given->is_null() || (role.rare && *given == Json::array())) {
      if (role.required) throw BadSetting(role.name, "is missing; give " + expected(role));
      return role.list && !role.rare ? Json::array() : Json();
    }
    if (!role.list || (role.rare && given->is_object())) return entry(role, *given, role.name);
    if (!given->is_array())
      throw BadSetting(role.name, "must be a list in which each entry is " + expected(role));
    Json entries = Json::array();
    for (std::size_t n = 0; n < given->size(); ++n)
      entries.push_back(entry(role, (*given)[n], join_key(role.name, n)));
    return entries;
  }

  const std::vector<ChosenPlugin>& chosen() const { return chosen_; }

 private:
  std::string expected(const Role& role) const {
    return "{\"plugin\": NAME, ...its options}. " + catalogue_.offer(&role);
  }

  // The default is the installed plugin that grid.boundary names. The resolved description leaves
  // it out, so that a run is the same one whether or not it spells the default out.
  Json boundary(const Role& role, const Json* given) {
    const bool absent = given == nullptr || given->is_null();
    if (grid_boundary_ == "periodic") {
      if (absent) return {};
      throw BadSetting(role.name,
                       "a periodic grid has no outer boundary; remove this, or grid.boundary.");
    }
    if (absent) {
      chosen_.push_back(
          {role.name, std::make_shared<const PluginLibrary>(installed_plugin(grid_boundary_))});
      return {};
    }
    Json result = entry(role, *given, role.name);
    const bool is_default = chosen_.back().library->file() == installed_plugin(grid_boundary_);
    return is_default && result.size() == 1 ? Json() : result;
  }

  Json entry(const Role& role, Json given, const std::string& key) {
    const Json* name = find_member(given, "plugin");
    if (name == nullptr && given.is_object())
      for (const auto& member : given.items())
        if (const std::string hint = did_you_mean(member.key(), {"plugin"}); hint != ".")
          throw BadSetting(join_key(key, member.key()), "unknown key" + hint);
    if (name == nullptr || !name->is_string()) throw BadSetting(key, "must be " + expected(role));
    std::shared_ptr<const PluginLibrary> library;
    try {
      library = catalogue_.load(name->get<std::string>(), &role);
    } catch (const BadInput& error) {
      throw BadSetting(key + ".plugin", error.what());
    }
    drop_options_of_replaced_plugin(given, key, *library);
    chosen_.push_back({key, library});
    Json result = {{"plugin", library->name()}};
    result.update(resolver_.members(library->options(), given, key, "The plugin " + library->name(),
                                    {"plugin"}));
    return result;
  }

  void drop_options_of_replaced_plugin(Json& given, const std::string& key,
                                       const PluginLibrary& library) const {
    const Json* old_name = find_key(provenance_.original, key + ".plugin");
    if (old_name == nullptr || !old_name->is_string() || provenance_.override_of(key) != nullptr ||
        provenance_.override_of(key + ".plugin") == nullptr)
      return;
    std::vector<std::string> strangers, dropped;
    for (const auto& member : given.items())
      if (member.key() != "plugin" && find_option(library.options(), member.key()) == nullptr &&
          !is_touched(join_key(key, member.key())))
        strangers.push_back(member.key());
    if (strangers.empty()) return;
    std::shared_ptr<const PluginLibrary> old;
    try {
      old = catalogue_.load(old_name->get<std::string>(), &library.role());
    } catch (const BadInput&) {
      return;  // with nothing to vouch for them, the keys are reported as unknown
    }
    for (const std::string& name : strangers)
      if (find_option(old->options(), name) != nullptr) {
        given.erase(name);
        dropped.push_back(name);
      }
    if (!dropped.empty())
      log::info("{}: {} replaces {}, so the file's {} {} dropped", key, library.name(), old->name(),
                listed(dropped, "and"), dropped.size() == 1 ? "is" : "are");
  }

  bool is_touched(const std::string& key) const {
    return std::ranges::any_of(provenance_.overrides,
                               [&](const Override& change) { return key_covers(key, change.key); });
  }

  const Provenance& provenance_;
  std::string grid_boundary_;
  Resolver resolver_;
  Catalogue catalogue_;
  std::vector<ChosenPlugin> chosen_;
};

}  // namespace

std::vector<ChosenPlugin> resolve_roles(const Provenance& provenance, OptionValues& values,
                                        Json& resolved) {
  RoleResolver resolver(provenance, values);
  for (const Role& role : roles)
    if (Json result = resolver.resolve(role); !result.is_null())
      resolved[role.name] = std::move(result);
  return resolver.chosen();
}

}  // namespace folia::core
