// Where this executable's files lie, in a build tree or an installation.
#pragma once

#include <filesystem>

namespace folia::app {

inline std::filesystem::path installation_prefix() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path();
}

inline std::filesystem::path shared_folder() { return installation_prefix() / "share/folia"; }

}  // namespace folia::app
