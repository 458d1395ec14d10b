#pragma once

// Small steps add up, though no run is much worse than the one before it.

#include <span>
#include <string>
#include <vector>

#include "track/comparison.hpp"

namespace imp::track {

/// A run from which on a trend has stayed worse.
struct Step {
  std::string run;
  double change;
};

/// A time or a gated counter of the latest run, against the best recent one.
struct Drift {
  Difference difference;
  std::string best;  // The label of that run.
  std::vector<Step> steps = {};
};

/// Oldest first. The last is the one that is judged.
using Runs = std::span<const Results* const>;

/// Those that are significant and past the threshold.
std::vector<Drift> drifts(Runs runs, const Gate& gate);
/// Fails if there is one.
Comparison judge_drift(Runs runs, const Gate& gate);

/// `+99.9% since 47b963b, in steps at 1c0ffee (+8.0%), ...`
std::string show(const Drift& drift);

}  // namespace imp::track
