#include "run/machine.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>

#include "io/files.hpp"
#include "run/control_group.hpp"

namespace folia::core {
namespace {

TEST(Threads, RanksDivideTheProcessorsThatTheyShare) {
  EXPECT_EQ(share_of_processors({0, 1, 2, 3}, {0, 1, 2, 3}), 4);
  EXPECT_EQ(share_of_processors({0, 1}, {0, 1, 2, 3}), 2);
  EXPECT_EQ(share_of_processors({0, 1, 2}, {0, 1, 2, 0, 1, 2}), 1);
  EXPECT_EQ(share_of_processors({0}, {0, 0, 0}), 1);
  std::vector<int> all;
  const std::vector<int> socket{0, 1, 2, 3, 4, 5};
  for (int rank = 0; rank < 3; ++rank) all.insert(all.end(), socket.begin(), socket.end());
  all.insert(all.end(), {6, 7, 8, 9, 10, 11});
  EXPECT_EQ(share_of_processors(socket, all), 2);
}

GroupLimits limits_given(const std::vector<std::pair<std::string, std::string>>& files) {
  std::string root = testing::TempDir() + "groups_XXXXXX";
  root = mkdtemp(root.data());
  for (const auto& [name, text] : files) {
    make_folder((Path(root) / name).parent_path());
    write_text(Path(root) / name, text);
  }
  const GroupLimits limits = control_group_limits(root);
  remove_tree(root);
  return limits;
}

TEST(ControlGroups, Version2TakesTheLeastOfTheEnclosingLimits) {
  const GroupLimits limits = limits_given({{"proc/self/cgroup", "0::/job/step\n"},
                                           {"sys/fs/cgroup/job/memory.max", "4000000\n"},
                                           {"sys/fs/cgroup/job/cpu.max", "max 100000\n"},
                                           {"sys/fs/cgroup/job/step/memory.max", "max\n"},
                                           {"sys/fs/cgroup/job/step/cpu.max", "250000 100000\n"},
                                           {"sys/fs/cgroup/other/memory.max", "1\n"}});
  EXPECT_EQ(limits.bytes, 4e6);
  EXPECT_EQ(limits.cores, 2.5);
}

TEST(ControlGroups, Version1InAContainerThatSeesItsOwnGroupAsTheRoot) {
  const GroupLimits limits =
      limits_given({{"proc/self/cgroup", "4:memory:/docker/a\n2:cpu,cpuacct:/docker/a\n"},
                    {"sys/fs/cgroup/memory/memory.limit_in_bytes", "8000000\n"},
                    {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "300000\n"},
                    {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"}});
  EXPECT_EQ(limits.bytes, 8e6);
  EXPECT_EQ(limits.cores, 3);
}

TEST(ControlGroups, NoneMeansNoLimit) {
  const GroupLimits limits = limits_given({});
  EXPECT_TRUE(std::isinf(limits.bytes) && std::isinf(limits.cores));
}

}  // namespace
}  // namespace folia::core
