// One plugin's shared library, loaded and with its declarations checked.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "folia/options.hpp"

namespace folia::core {

class PluginLibrary {
 public:
  // Throws BadInput with the file and the cause.
  explicit PluginLibrary(const std::filesystem::path& file);

  const std::filesystem::path& file() const { return file_; }
  const FoliaPlugin& plugin() const { return *plugin_; }
  std::string name() const { return plugin_->name; }
  std::string kind() const { return plugin_->kind; }
  std::string help() const { return plugin_->help != nullptr ? plugin_->help : ""; }
  const Options& options() const { return options_; }

  // Null if the plugin does not offer it.
  template <class Interface>
  const Interface* interface(const char* id) const {
    return static_cast<const Interface*>(plugin_->find_interface(id));
  }

 private:
  std::filesystem::path file_;
  std::shared_ptr<void> handle_;
  const FoliaPlugin* plugin_ = nullptr;
  Options options_;
};

}  // namespace folia::core
