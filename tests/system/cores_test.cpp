#include "src/support/cores.hpp"

#include <gtest/gtest.h>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using CpuQuota = ShellTest;

TEST_F(CpuQuota, IsTheLowestOfTheGroupAndItsAncestorsRoundedUp) {
  EXPECT_EQ(cpu_quota(path("")), std::nullopt);
  write("proc/self/cgroup", "0::/a/b\n");
  write("sys/fs/cgroup/a/b/cpu.max", "max 100000\n");
  EXPECT_EQ(cpu_quota(path("")), std::nullopt);
  write("sys/fs/cgroup/a/cpu.max", "250000 100000\n");
  EXPECT_EQ(cpu_quota(path("")), 3U);
  write("sys/fs/cgroup/cpu.max", "50000 100000\n");
  EXPECT_EQ(cpu_quota(path("")), 1U);
}

TEST_F(CpuQuota, IsReadInVersionOneToo) {
  write("proc/self/cgroup", "5:cpuset:/docker/7\n4:cpu,cpuacct:/docker/7\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(cpu_quota(path("")), std::nullopt);
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "200000\n");
  EXPECT_EQ(cpu_quota(path("")), 2U);
}

}  // namespace
}  // namespace imp
