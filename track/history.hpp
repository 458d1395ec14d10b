#pragma once

// A history is JSON Lines: one run a line, oldest first. Each line stands alone and none is ever
// rewritten, so a commit only adds lines and git's `union` driver merges any two histories.

#include "src/support/source.hpp"
#include "track/results.hpp"

namespace imp::track {

constexpr int kHistoryVersion = 1;

struct History {
  std::vector<Results> runs;
  std::vector<std::string> notices;  // Of the lines that were passed over.
  bool ends_torn = false;
  std::string ending;  // What must be added before a new line.
};

/// Without its newline.
std::string history_line(const Results& results);
/// Throws InputError, which names the line.
History read_history(const Source& source);

}  // namespace imp::track
