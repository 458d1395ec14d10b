#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>

namespace imp {

/// The cores that this process may use: those it can run on, within its container's quota.
std::size_t available_cores();

/// The lowest CPU quota of this process's control groups, rounded up to whole cores. `root` holds
/// `proc` and `sys`.
std::optional<std::size_t> cpu_quota(const std::filesystem::path& root = "/");

}  // namespace imp
