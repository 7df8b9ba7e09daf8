// Where checkpoints and field files lie in an output folder. Whatever has another name is the
// user's.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "grid/step_count.hpp"
#include "io/files.hpp"

namespace folia::core {

inline constexpr const char* checkpoint_folder_name = "checkpoints";
inline constexpr const char* field_folder_name = "fields";
// In the order of FieldShape.
inline constexpr std::array<const char*, 4> field_shape_names{"xy", "xz", "yz", "volume"};

Path checkpoint_path(const Path& output, const StepCount& steps);
// Oldest first.
std::vector<Path> checkpoints_in(const Path& output);
// Deletes all but the newest. Never leaves half a checkpoint under its proper name.
void prune_checkpoints(const Path& output, std::size_t kept = 2);

NumberedName field_file_name(const std::string& shape, const std::string& extension);
Path field_index_path(const Path& output, const std::string& shape);
// The indices, and the files of this iteration and later ones.
std::vector<Path> field_files_in(const Path& output, std::int64_t from_iteration);

// Checkpoints and field files that a killed run left unfinished.
std::vector<Path> partials_in(const Path& output);

}  // namespace folia::core
