#include "src/support/cores.hpp"

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <string>
#include <thread>

#include <sched.h>

namespace imp {
namespace {

/// Version 2 writes `max` for no quota, and version 1 writes -1.
std::optional<std::size_t> quota_of(const std::filesystem::path& group) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return std::size_t(((quota - 1) / period) + 1);
}

}  // namespace

std::optional<std::size_t> cpu_quota(const std::filesystem::path& root) {
  std::optional<std::size_t> lowest;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    // A line is `number:controllers:path`. Version 2 names no controller.
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos)
      continue;
    // Each ancestor counts. A container sees its own group as the root, whatever the path says.
    std::filesystem::path group = root / "sys/fs/cgroup" / controllers;
    for (const std::filesystem::path& part : std::filesystem::path(line.substr(second + 1))) {
      if (part != "/") group /= part;
      if (const std::optional<std::size_t> quota = quota_of(group))
        lowest = std::min(*quota, lowest.value_or(*quota));
    }
  }
  return lowest;
}

std::size_t available_cores() {
  cpu_set_t allowed;
  const std::size_t cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                                ? std::size_t(CPU_COUNT(&allowed))
                                : std::max(1U, std::thread::hardware_concurrency());
  return std::min(cores, cpu_quota().value_or(cores));
}

}  // namespace imp
