#pragma once

#include "harness/check/plan.hpp"

namespace imp {

struct Progress {
  std::uint64_t cases = 0;
  double fraction = 0;  // Of the cases or the time.
  std::size_t failures = 0;
  bool is_shrinking = false;
};

/// Both are called on the thread that called `run_check`.
struct Listener {
  /// In the order of the plan, as soon as each is known. Those that are skipped come last.
  std::function<void(const PropertyResult&)> on_result = [](const PropertyResult&) {};
  std::function<void(const Progress&)> on_progress = [](const Progress&) {};
};

/// Replays the saved cases, searches the generated ones, and shrinks and saves each failure.
/// Throws InputError if a subject cannot be started.
Report run_check(const Plan& plan, const Listener& listener = {});

}  // namespace imp
