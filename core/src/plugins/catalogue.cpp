#include "plugins/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <sstream>

#include "base/errors.hpp"
#include "base/log.hpp"
#include "base/processor.hpp"
#include "options/words.hpp"

namespace folia::core {
namespace {

std::filesystem::path installed_plugin_folder() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path() /
         "lib/folia/plugins";
}

// A portable build has each vectorised plugin once more for each level of kernels.
std::filesystem::path best_variant(const std::filesystem::path& file) {
  std::error_code ignored;
  const std::filesystem::path variant = file.parent_path() / kernel_level() / file.filename();
  const bool bundled = equivalent(file.parent_path(), installed_plugin_folder(), ignored);
  return bundled && exists(variant, ignored) ? variant : file;
}

bool have_same_bytes(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code ignored;
  if (std::filesystem::equivalent(a, b, ignored)) return true;
  if (!std::filesystem::is_regular_file(b, ignored)) return false;
  std::ifstream first(a, std::ios::binary), second(b, std::ios::binary);
  using Bytes = std::istreambuf_iterator<char>;
  return std::equal(Bytes(first), Bytes(), Bytes(second), Bytes());
}

}  // namespace

std::filesystem::path installed_plugin(const std::string& name) {
  return best_variant(installed_plugin_folder() / (name + ".so"));
}

Catalogue::Catalogue(std::vector<std::filesystem::path> first_folders)
    : folders_(std::move(first_folders)) {
  const char* variable = std::getenv("FOLIA_PLUGIN_PATH");
  std::istringstream entries(variable != nullptr ? variable : "");
  // Unlike in PATH, an empty entry does not stand for the working directory.
  for (std::string entry; std::getline(entries, entry, ':');)
    if (!entry.empty()) folders_.push_back(std::filesystem::absolute(entry));
  folders_.push_back(installed_plugin_folder());

  for (const std::filesystem::path& folder : folders_) {
    std::error_code missing;
    for (const auto& entry : std::filesystem::directory_iterator(folder, missing))
      if (entry.path().extension() == ".so")
        files_[entry.path().stem().string()].push_back(best_variant(entry.path()));
  }
}

std::shared_ptr<const PluginLibrary> Catalogue::load(const std::string& name,
                                                     const Role* role) const {
  const std::vector<std::filesystem::path>& files = files_.at(exact_name(name, role));
  auto library = std::make_shared<const PluginLibrary>(files.front());
  if (role != nullptr && &library->role() != role)
    throw BadInput(fmt::format("{} is a plugin of kind {}, not {}. {}", library->file().string(),
                               library->role().name, role->name, offer(role)));
  for (const std::filesystem::path& other : files)
    if (!have_same_bytes(files.front(), other))
      log::warning("two different plugins have the name {}: using {}, which is found before {}",
                   library->name(), files.front().string(), other.string());
  return library;
}

PluginLibraries Catalogue::load_all() const {
  PluginLibraries libraries;
  for (const auto& [name, files] : files_) {
    try {
      libraries.push_back(load(name));
    } catch (const BadInput& error) {
      log::warning("{}", error.what());
    }
  }
  return libraries;
}

std::string Catalogue::offer(const Role* role) const {
  const std::vector<std::string> names = names_in_role(role);
  return fmt::format("Plugins{}: {}.", role == nullptr ? "" : std::string(" of kind ") + role->name,
                     names.empty() ? "none found" : listed(names, "and"));
}

std::vector<std::string> Catalogue::names_in_role(const Role* role) const {
  std::vector<std::string> names;
  for (const auto& [name, files] : files_) {
    try {
      if (role == nullptr || &PluginLibrary(files.front()).role() == role) names.push_back(name);
    } catch (const BadInput&) {
      continue;  // a broken library is not on offer
    }
  }
  return names;
}

std::string Catalogue::exact_name(const std::string& name, const Role* role) const {
  if (files_.contains(name)) return name;
  if (files_.contains(trimmed(name))) return trimmed(name);
  std::vector<std::string> matches, places;
  for (const auto& [known, files] : files_)
    if (same_word(known, name)) {
      matches.push_back(known);
      places.push_back(files.front().string());
    }
  if (matches.size() == 1) return matches.front();
  if (!matches.empty())
    throw BadInput(fmt::format("this name fits {}; spell it exactly.", listed(places, "and")));

  for (const std::filesystem::path& folder : folders_) places.push_back(folder.string());
  throw BadInput(fmt::format(
      "there is no plugin \"{}\"{} {} The plugin NAME is the file NAME.so, looked for in {}; "
      "plugin_path and FOLIA_PLUGIN_PATH add folders.",
      printable(name), did_you_mean(name, names_in_role(role)), offer(role),
      listed(places, "and")));
}

}  // namespace folia::core
