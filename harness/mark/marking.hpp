#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "harness/mark/mark.hpp"

namespace imp {

struct MarkingRequest {
  Assignment assignment = {};  // Its setup has the command.
  std::vector<std::filesystem::path> folders = {};
  std::filesystem::path out = {};
  std::vector<std::filesystem::path> secrets = {};  // More that no submission may see.
  std::size_t jobs = 1;
  double seconds = 120;  // For one submission.
  /// Is called for one at a time.
  std::function<void(const Mark&, bool is_from_earlier_run)> on_mark = [](const Mark&, bool) {};
};

struct Marking {
  std::vector<Mark> marks;
  std::vector<std::string> notes;
  bool is_isolated = false;
};

/// Marks each folder that has no mark from an earlier run with the same files and rules, and
/// writes the pages. Throws InputError.
Marking mark_all(const MarkingRequest& request);

}  // namespace imp
