// The plugins within reach. The plugin NAME is the file NAME.so, so none is loaded to be found.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "plugins/library.hpp"

namespace folia::core {

using PluginLibraries = std::vector<std::shared_ptr<const PluginLibrary>>;

// The file of a plugin that is installed with the executable, whatever other folders hold.
std::filesystem::path installed_plugin(const std::string& name);

class Catalogue {
 public:
  // Searches these folders, then FOLIA_PLUGIN_PATH, then the folder installed with the executable.
  explicit Catalogue(std::vector<std::filesystem::path> first_folders = {});

  // Forgives letter case and stray spaces. Without a role, any will do. Throws BadInput.
  std::shared_ptr<const PluginLibrary> load(const std::string& name,
                                            const Role* role = nullptr) const;
  // In order of name. A library that cannot be loaded gets a warning.
  PluginLibraries load_all() const;
  // A sentence that lists the plugins of a role. It loads every library, so it is for refusals.
  std::string offer(const Role* role) const;

 private:
  std::vector<std::string> names_in_role(const Role* role) const;
  std::string exact_name(const std::string& name, const Role* role) const;

  std::vector<std::filesystem::path> folders_;
  std::map<std::string, std::vector<std::filesystem::path>> files_;  // by name, in search order
};

}  // namespace folia::core
