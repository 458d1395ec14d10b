#pragma once

// Whether a run is slower than its baseline.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "track/results.hpp"

namespace imp::track {

struct Gate {
  double threshold = 0.10;  // Of the change in the median.
  double alpha = 0.05;      // Of the U test.
  std::optional<Clock> clock = {};
  bool any_machine = false;

  /// `clock`, or else the one by which Google Benchmark itself times this benchmark.
  [[nodiscard]] Clock clock_for(const Benchmark& benchmark) const;
};

enum class Finding : std::uint8_t {
  slower,
  faster,
  same,
  noisy,  // Past the threshold, but not significant.
  too_few,
  no_time,  // The baseline took none, so there is no ratio.
  errored,
  skipped,
  added,
  removed,
};

constexpr bool is_decided(Finding finding) {
  using enum Finding;
  return finding == slower || finding == faster || finding == same || finding == noisy;
}
constexpr bool is_undecided(Finding finding) {
  return finding == Finding::too_few || finding == Finding::no_time || finding == Finding::errored;
}

/// One benchmark's times in one run.
struct Sample {
  double median;
  std::size_t repetitions;
};

struct Difference {
  std::string name;
  Finding finding;
  Clock clock;
  std::optional<Sample> before = {};
  std::optional<Sample> after = {};
  std::optional<double> change = {};  // 0.3 where it takes 30% longer.
  std::optional<double> p_value = {};
  std::string message = {};
};

enum class Decision : std::uint8_t { pass, fail, inconclusive };

struct Comparison {
  Decision decision = Decision::inconclusive;
  std::string reason;
  std::vector<std::string> notices = {};
  std::vector<Difference> differences = {};
};

constexpr std::string_view name(Finding finding) {
  switch (finding) {
    case Finding::slower: return "slower";
    case Finding::faster: return "faster";
    case Finding::same: return "same";
    case Finding::noisy: return "noisy";
    case Finding::too_few: return "too-few-repetitions";
    case Finding::no_time: return "no-time";
    case Finding::errored: return "errored";
    case Finding::skipped: return "skipped";
    case Finding::added: return "added";
    case Finding::removed: return "removed";
  }
  return {};
}
constexpr std::string_view name(Decision decision) {
  switch (decision) {
    case Decision::pass: return "pass";
    case Decision::fail: return "fail";
    case Decision::inconclusive: return "inconclusive";
  }
  return {};
}

/// Either may be null, where the run lacks the benchmark, but not both.
Difference difference(const Benchmark* before, const Benchmark* after, const Gate& gate);
Comparison compare(const Results& baseline, const Results& current, const Gate& gate);

}  // namespace imp::track
