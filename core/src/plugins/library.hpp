// One plugin's shared library, loaded and with its declarations checked.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "plugins/declarations.hpp"
#include "plugins/roles.hpp"

namespace folia::core {

class PluginLibrary {
 public:
  // Throws BadInput with the file and the cause.
  explicit PluginLibrary(const std::filesystem::path& file);

  const std::filesystem::path& file() const { return file_; }
  const FoliaPlugin& plugin() const { return plugin_; }
  std::string name() const { return plugin_.name; }
  const Role& role() const { return *find_role(plugin_.kind); }
  std::string help() const { return plugin_.help != nullptr ? plugin_.help : ""; }
  const Options& options() const { return options_; }
  const Interfaces& interfaces() const { return interfaces_; }

 private:
  std::filesystem::path file_;
  std::shared_ptr<void> handle_;
  FoliaPlugin plugin_{};
  Interfaces interfaces_;
  Options options_;
};

// A plugin that a run uses.
struct ChosenPlugin {
  std::string key;  // such as "formulation" or "analysis.1"
  std::shared_ptr<const PluginLibrary> library;
};

}  // namespace folia::core
