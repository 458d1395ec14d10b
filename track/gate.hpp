#pragma once

// How one benchmark differs between two runs, and when that counts.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "track/results.hpp"

namespace imp::track {

enum class Finding : std::uint8_t {
  slower,
  faster,
  higher,  // Of a counter.
  lower,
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
  return finding == slower || finding == faster || finding == higher || finding == lower ||
         finding == same || finding == noisy;
}
constexpr bool is_undecided(Finding finding) {
  return finding == Finding::too_few || finding == Finding::no_time || finding == Finding::errored;
}

/// A time or a counter in one run.
struct Sample {
  double median;
  std::size_t repetitions;
};

std::optional<Sample> sample_of(std::span<const double> values);

struct Difference {
  std::string name;
  Finding finding;
  Clock clock;
  std::optional<Sample> before = {};
  std::optional<Sample> after = {};
  std::optional<double> change = {};  // 0.3 where it is 30% more.
  std::optional<double> p_value = {};
  std::string message = {};
  std::optional<std::string> counter = {};  // Without one, it is about the time.

  /// `sort/8`, or `sort/8 code_size`
  [[nodiscard]] std::string title() const;
  [[nodiscard]] std::string show(double value) const;
};

struct CounterGate {
  std::string name;
  std::optional<Finding> better = {};  // The change that does not fail, if there is one.
};

struct Gate {
  double threshold = 0.10;  // Of the change in the median.
  double alpha = 0.05;      // Of the U test.
  std::optional<Clock> clock = {};
  bool any_machine = false;
  std::vector<CounterGate> counters = {};
  std::size_t recent = 50;  // The runs among which drift looks for the best.

  /// `clock`, or else the one by which Google Benchmark itself times this benchmark.
  [[nodiscard]] Clock clock_for(const Benchmark& benchmark) const;
  /// Whether their machines let the times of two runs be compared.
  [[nodiscard]] bool can_compare(const Results& a, const Results& b) const {
    return any_machine || a.host.is_same_machine(b.host);
  }
  [[nodiscard]] bool is_past_threshold(double change) const;
  /// Nothing if the repetitions are too few for any change to be significant.
  [[nodiscard]] std::optional<double> p_value(std::span<const double> before,
                                              std::span<const double> after) const;
  [[nodiscard]] bool gates(const Difference& d) const;
  [[nodiscard]] bool fails(const Difference& d) const;
};

constexpr std::string_view name(Finding finding) {
  switch (finding) {
    case Finding::slower: return "slower";
    case Finding::faster: return "faster";
    case Finding::higher: return "higher";
    case Finding::lower: return "lower";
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

/// Either may be null, where the run lacks the benchmark, but not both.
Difference difference(const Benchmark* before, const Benchmark* after, const Gate& gate);

}  // namespace imp::track
