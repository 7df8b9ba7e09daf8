#include "run/control_group.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

namespace folia::core {
namespace {

constexpr double no_group_limit = std::numeric_limits<double>::infinity();

// A missing file, "max" and -1 all mean that there is no limit.
double limit_in(std::istream&& file) {
  double limit = 0;
  return file >> limit && limit > 0 ? limit : no_group_limit;
}

double cores_in(const std::filesystem::path& group) {
  double quota = 0, period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : no_group_limit;
}

}  // namespace

GroupLimits control_group_limits(const std::filesystem::path& root) {
  GroupLimits limits{no_group_limit, no_group_limit};
  std::ifstream memberships(root / "proc/self/cgroup");
  // Each line is NUMBER:CONTROLLERS:PATH. Version 2 names no controllers.
  for (std::string number, controllers, path; std::getline(memberships, number, ':') &&
                                              std::getline(memberships, controllers, ':') &&
                                              std::getline(memberships, path);) {
    // Every enclosing group's limit holds too.
    std::filesystem::path group = root / "sys/fs/cgroup" / controllers;
    for (const std::filesystem::path& name : std::filesystem::path(path)) {
      group /= name.relative_path();
      limits.bytes = std::min({limits.bytes, limit_in(std::ifstream(group / "memory.max")),
                               limit_in(std::ifstream(group / "memory.limit_in_bytes"))});
      limits.cores = std::min(limits.cores, cores_in(group));
    }
  }
  return limits;
}

}  // namespace folia::core
