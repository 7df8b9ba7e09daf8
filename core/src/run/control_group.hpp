// Limits that a container or a batch system sets through Linux control groups, version 1 or 2.
#pragma once

#include <filesystem>

namespace folia::core {

// Infinite where there is no limit.
struct GroupLimits {
  double bytes, cores;
};

// `root` holds proc/ and sys/.
GroupLimits control_group_limits(const std::filesystem::path& root = "/");

}  // namespace folia::core
