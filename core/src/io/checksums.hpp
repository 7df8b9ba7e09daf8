// The list of checksums in a checkpoint. Whole files are checked, so that HDF5 never parses a
// damaged one. The list's form is the same in every format version.
#pragma once

#include <optional>
#include <string>

#include "io/files.hpp"

namespace folia::core {

inline constexpr const char* checksum_list_name = "checksums.txt";
inline constexpr const char* checkpoint_state_name = "state.h5";

// Syncs the file, and returns its line for the list.
std::string seal(const Path& file);

// What is wrong with the folder, if anything. Collective: the ranks share the reading.
std::optional<std::string> find_damage(const Path& folder);

}  // namespace folia::core
