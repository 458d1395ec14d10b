#pragma once

#include <cstdint>
#include <functional>

#include "harness/check/request.hpp"
#include "harness/check/subject.hpp"

namespace imp {

struct Progress {
  std::uint64_t cases = 0;
  double fraction = 0;  // Of the cases or the time.
  std::size_t failures = 0;
  bool is_shrinking = false;
};

/// All are called on the thread that called `run_check`.
struct Listener {
  std::function<void()> on_start = [] {};  // After the probes.
  /// In the order of the properties, as soon as each is known. Those that are skipped come last.
  std::function<void(const PropertyResult&)> on_result = [](const PropertyResult&) {};
  std::function<void(const Progress&)> on_progress = [](const Progress&) {};
};

/// Probes the subject, replays the saved cases, searches the generated ones, and shrinks and saves
/// each failure. Throws InputError if the subject cannot be started or nothing is left to check,
/// and Interrupted or OutOfTime if the probes do not finish.
Report run_check(Subject& subject, CheckRequest request, const Listener& listener = {},
                 const Clock& clock = SteadyClock());

}  // namespace imp
