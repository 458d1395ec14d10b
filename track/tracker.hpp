#pragma once

// All that `impcheck track` does: record runs, compare the latest with a baseline, draw trends.

#include <optional>

#include "track/drift.hpp"

namespace imp::track {

struct Request {
  std::vector<std::string> files;  // Google Benchmark's JSON, one run each, oldest first.
  std::optional<std::string> history;
  bool leaves_history = false;  // Only reads it.
  /// A file like the others, `previous`, or the commit of an earlier run.
  std::optional<std::string> baseline;
  std::optional<double> drift;  // How much worse than the best recent run it may be.
  std::optional<std::string> page;
  std::optional<std::string> markdown;
  std::optional<std::string> commit;
  std::optional<std::string> machine;
  std::vector<std::string> renames;  // `OLD=NEW`
  Gate gate;
};

struct Tracked {
  std::vector<Results> runs;  // Oldest first, with each benchmark under its latest name.
  std::size_t current = 0;    // The run that is judged.
  std::size_t recorded = 0;   // How many runs the history gained.
  std::optional<Results> baseline;
  std::optional<Comparison> comparison;  // If one was asked for.
  std::vector<Drift> drifts;
  std::vector<std::string> notices;  // About the history.
};

/// Throws InputError. Bad input is found before anything is written.
Tracked track(const Request& request);

}  // namespace imp::track
