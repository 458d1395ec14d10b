#pragma once

#include <cstdint>
#include <string_view>

#include "generators/shrink/shrinker.hpp"
#include "harness/check/case_source.hpp"
#include "harness/check/tester.hpp"

namespace imp {

/// A shrunk failure, and how it is shown.
struct Finding {
  Failure failure;
  Counterexample counterexample;
  bool is_fully_shrunk = true;
};

/// How far to go. The plain steps come first, and then a random walk out of local minima.
struct ShrinkLimits {
  double descent_seconds = HUGE_VAL;
  double walk_seconds = HUGE_VAL;
  /// A hang is given up for any quicker failure on the way, since each step on it costs a wait.
  bool leaves_hangs = false;

  [[nodiscard]] ShrinkLimits without_walk() const { return {descent_seconds, 0, leaves_hangs}; }
};

/// For a test that starts a process.
constexpr double kSlowWalkSeconds = 2;

/// The steps that keep the tester's property failing in the way `how`.
ShrinkOptions shrink_options(Tester& tester, const CaseSource& source, std::string_view how,
                             TimeoutMode mode = TimeoutMode::shrink);

struct TimedShrunk : Shrunk {
  bool is_finished = true;  // The descent came to its end.
};
TimedShrunk shrink_within(const Case& c, ShrinkOptions options, ShrinkLimits limits,
                          Deadline deadline);

/// Makes a failure as small as it can. What it shows has failed on its own, with the full timeout.
Finding shrink(Tester& tester, const CaseSource& source, Failure failure, ShrinkLimits limits);

}  // namespace imp
