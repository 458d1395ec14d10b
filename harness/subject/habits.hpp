#pragma once

// Telling an interpreter's errors from what it says and does on every program.

#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "src/support/process.hpp"

namespace imp {

bool speaks_of_error(std::string_view text);

/// How one run ended, apart from the values that it printed.
struct Ending {
  Ending() = default;
  /// `file` is the program's path, which changes from run to run.
  Ending(const Process& process, const std::string& file);

  std::optional<int> status = 0;
  std::set<std::string> error_lines;  // Without their numbers.

  /// What these runs of good programs have in common. It has no status if theirs means nothing.
  static Ending usual(std::span<const Ending> endings);

  /// Whether anything here may be an error message that a good program does not draw.
  [[nodiscard]] bool complains(const Ending& usual) const;
  /// Whether it plainly is one. That fails a good program even if its store is right.
  [[nodiscard]] bool reports_error(const Ending& usual) const;
};

}  // namespace imp
