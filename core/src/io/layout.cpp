#include "io/layout.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cinttypes>
#include <cstdio>
#include <map>

namespace folia::core {
namespace {

std::string checkpoint_name(std::int64_t iteration, std::int64_t substep) {
  return fmt::format("step_{:08}", iteration) +
         (substep == 0 ? "" : fmt::format("+{:06}", substep));
}

// Oldest first.
std::vector<Path> checkpoints_ending(const Path& output, const std::string& suffix) {
  const Path folder = output / checkpoint_folder_name;
  std::map<std::pair<std::int64_t, std::int64_t>, Path> by_time;
  for (const std::string& name : names_in(folder)) {
    std::int64_t iteration = -1, substep = 0;
    std::sscanf(name.c_str(), "step_%18" SCNd64 "+%18" SCNd64, &iteration, &substep);
    if (iteration >= 0 && substep >= 0 && name == checkpoint_name(iteration, substep) + suffix)
      by_time[{iteration, substep}] = folder / name;
  }
  std::vector<Path> paths;
  paths.reserve(by_time.size());
  for (const auto& [time, path] : by_time) paths.push_back(path);
  return paths;
}

void add_numbered(std::vector<Path>& paths, const Path& folder, const NumberedName& name,
                  std::int64_t from) {
  for (const std::int64_t number : name.numbers_in(folder))
    if (number >= from) paths.push_back(folder / name(number));
}

std::vector<Path> field_files_ending(const Path& output, std::int64_t from,
                                     const std::string& suffix) {
  std::vector<Path> paths;
  for (const char* shape : field_shape_names) {
    const Path index = field_index_path(output, shape).concat(suffix);
    if (std::error_code error; exists(index, error)) paths.push_back(index);
    for (const char* extension : {".xmf", ".h5"})
      add_numbered(paths, output / field_folder_name, field_file_name(shape, extension + suffix),
                   from);
  }
  return paths;
}

}  // namespace

Path checkpoint_path(const Path& output, const StepCount& steps) {
  return output / checkpoint_folder_name / checkpoint_name(steps.iteration, steps.substep);
}

std::vector<Path> checkpoints_in(const Path& output) { return checkpoints_ending(output, ""); }

void prune_checkpoints(const Path& output, std::size_t kept) {
  const std::vector<Path> all = checkpoints_in(output);
  for (std::size_t n = 0; n + kept < all.size(); ++n) {
    const Path partial = partial_of(all[n]);
    if (std::rename(all[n].c_str(), partial.c_str()) != 0)
      throw_file_error("delete", all[n], errno);
    remove_tree(partial);
  }
}

NumberedName field_file_name(const std::string& shape, const std::string& extension) {
  return {shape + '_', extension};
}

Path field_index_path(const Path& output, const std::string& shape) {
  return output / field_folder_name / (shape + ".xmf");
}

std::vector<Path> field_files_in(const Path& output, std::int64_t from_iteration) {
  return field_files_ending(output, from_iteration, "");
}

std::vector<Path> partials_in(const Path& output) {
  const std::string suffix(partial_suffix);
  std::vector<Path> paths = field_files_ending(output, 0, suffix);
  for (const Path& path : checkpoints_ending(output, suffix)) paths.push_back(path);
  return paths;
}

}  // namespace folia::core
