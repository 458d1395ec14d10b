#pragma once

// Where a submission runs: in a copy of its folder, within limits, and if possible apart from the
// network and from its classmates.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "src/support/files.hpp"

namespace imp {

/// Why bubblewrap cannot be used on this machine, if it cannot.
std::optional<std::string> isolation_problem();

struct SandboxRules {
  bool is_isolated = false;
  std::vector<std::filesystem::path> hidden = {};  // Files and folders.
  /// A submission gets a /tmp of its own, so what it needs from the real one must be named.
  std::vector<std::filesystem::path> needed = {};
  std::uint64_t memory_mib = 0;
};

class Sandbox {
 public:
  /// Copies the folder. Throws InputError.
  Sandbox(const std::filesystem::path& folder, const SandboxRules& rules);

  /// The shell command that runs `command` on `file` in here.
  [[nodiscard]] std::string launch(const std::string& command,
                                   const std::filesystem::path& file) const;

 private:
  TemporaryDirectory directory_;
  std::string limits_;
  std::string mounts_;  // Empty if there is no isolation.
};

/// Changes with the name or the content of any file under the folder. Throws InputError.
std::uint64_t digest_of_folder(const std::filesystem::path& folder);

}  // namespace imp
