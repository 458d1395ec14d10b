#include "track/gate.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "src/support/text.hpp"
#include "track/u_test.hpp"

namespace imp::track {
namespace {

std::optional<Sample> sample_of(const Benchmark* benchmark, Clock clock) {
  if (benchmark == nullptr || !benchmark->has_times()) return std::nullopt;
  return Sample{median(benchmark->times(clock)), benchmark->times(clock).size()};
}

Finding finding_of(double change, double p_value, const Gate& gate) {
  // So that a change of exactly the threshold does not pass it by a rounding error.
  constexpr double kSlack = 1e-9;
  if (std::abs(change) <= gate.threshold + kSlack) return Finding::same;
  if (p_value >= gate.alpha) return Finding::noisy;
  return change > 0 ? Finding::slower : Finding::faster;
}

/// Repetitions from which a test at this level can reach a verdict.
std::size_t enough_repetitions(double alpha) {
  std::size_t count = 1;
  while (least_p_value(count, count) >= alpha) ++count;
  return count;
}

std::size_t count_of(const Comparison& comparison, Finding finding) {
  return std::size_t(std::ranges::count(comparison.differences, finding, &Difference::finding));
}

std::string benchmarks(std::size_t count) {
  return fmt::format("{} benchmark{}", count, count == 1 ? "" : "s");
}

std::pair<Decision, std::string> decide(const Comparison& comparison, const Gate& gate) {
  const auto decided =
      std::size_t(std::ranges::count_if(comparison.differences, is_decided, &Difference::finding));
  const std::string limit = fmt::format("by more than {:g}%", 100 * gate.threshold);
  if (const std::size_t slower = count_of(comparison, Finding::slower); slower > 0) {
    return {Decision::fail, fmt::format("{} of {} slowed down significantly and {}", slower,
                                        benchmarks(decided), limit)};
  }
  std::vector<std::string> gaps;
  for (const auto& [finding, what] : {std::pair{Finding::too_few, "had too few repetitions"},
                                      {Finding::errored, "reported an error"},
                                      {Finding::no_time, "took no time in the baseline"}}) {
    if (const std::size_t count = count_of(comparison, finding); count > 0)
      gaps.push_back(benchmarks(count) + " " + what);
  }
  if (!gaps.empty()) return {Decision::inconclusive, joined(gaps, "; ")};
  if (decided == 0) return {Decision::inconclusive, "no benchmark was measured in both runs"};
  return {Decision::pass,
          fmt::format("no significant slow-down {} in {}", limit, benchmarks(decided))};
}

bool has_aggregates_only(const Results& results) {
  return std::ranges::count(results.benchmarks, State::aggregated, &Benchmark::state) > 0;
}

void add_advice(const Results& baseline, const Results& current, const Gate& gate,
                Comparison& comparison) {
  std::vector<std::string>& notices = comparison.notices;
  if (count_of(comparison, Finding::too_few) > 0) {
    const std::size_t least = enough_repetitions(gate.alpha);
    notices.push_back(
        fmt::format("too few repetitions: a U test at level {:g} needs {} in each run; use "
                    "--benchmark_repetitions={}{}",
                    gate.alpha, least, std::max<std::size_t>(least, 10),
                    has_aggregates_only(baseline) || has_aggregates_only(current)
                        ? ", without --benchmark_report_aggregates_only, which drops them"
                        : ""));
  }
  if (const std::size_t removed = count_of(comparison, Finding::removed); removed > 0) {
    notices.push_back(fmt::format("this run lacks {} of the baseline{}", benchmarks(removed),
                                  count_of(comparison, Finding::added) > 0
                                      ? "; if one was renamed, compare it with --rename OLD=NEW"
                                      : ""));
  }
  const auto [slow, fast] = std::minmax(baseline.host.mhz, current.host.mhz);
  if (slow > 0 && double(fast) > double(slow) * (1 + gate.threshold)) {
    notices.push_back(fmt::format("the machines' clock rates differ: {} MHz then, {} MHz now",
                                  baseline.host.mhz, current.host.mhz));
  }
}

/// A slow-down that only the other clock shows, such as more waiting, is worth a word.
void mention_other_clock(const Benchmark* before, const Benchmark* after, Gate gate,
                         Difference& found) {
  if (!is_decided(found.finding) || found.finding == Finding::slower) return;
  gate.clock = found.clock == Clock::cpu ? Clock::real : Clock::cpu;
  const Difference other = difference(before, after, gate);
  if (other.finding != Finding::slower) return;
  found.message = fmt::format("but {} in {} time; see --clock",
                              show_change(other.change.value_or(0)), name(other.clock));
}

}  // namespace

Clock Gate::clock_for(const Benchmark& benchmark) const {
  const bool asks_for_real_time = std::ranges::any_of(
      split(benchmark.name, '/'),
      [](std::string_view part) { return part == "real_time" || part == "manual_time"; });
  return clock.value_or(asks_for_real_time ? Clock::real : Clock::cpu);
}

Difference difference(const Benchmark* before, const Benchmark* after, const Gate& gate) {
  const Benchmark& either = after != nullptr ? *after : *before;
  const Clock clock = gate.clock_for(either);
  Difference d{either.name, Finding::removed, clock, sample_of(before, clock),
               sample_of(after, clock)};
  if (after == nullptr) return d;
  if (!d.after) {
    d.finding = after->state == State::errored ? Finding::errored : Finding::skipped;
    d.message = after->message;
  } else if (!d.before) {
    d.finding = Finding::added;
    if (before != nullptr) d.message = "not measured in the baseline: " + before->message;
  } else if (d.before->median == 0) {
    d.finding = Finding::no_time;
  } else {
    d.change = (d.after->median / d.before->median) - 1;
    d.finding = Finding::too_few;
    // One repetition says nothing of a run's spread, however many the other run has.
    if (std::min(d.before->repetitions, d.after->repetitions) > 1 &&
        least_p_value(d.before->repetitions, d.after->repetitions) < gate.alpha) {
      d.p_value = u_test(before->times(clock), after->times(clock));
      d.finding = finding_of(*d.change, *d.p_value, gate);
    }
  }
  return d;
}

Comparison compare(const Results& baseline, const Results& current, const Gate& gate) {
  std::map<std::string_view, const Benchmark*> unmatched;
  for (const Benchmark& before : baseline.benchmarks) unmatched[before.name] = &before;
  Comparison comparison;
  for (const Benchmark& after : current.benchmarks) {
    const Benchmark* before = std::exchange(unmatched[after.name], nullptr);
    mention_other_clock(before, &after, gate,
                        comparison.differences.emplace_back(difference(before, &after, gate)));
  }
  for (const Benchmark& before : baseline.benchmarks) {
    if (unmatched[before.name] != nullptr)
      comparison.differences.push_back(difference(&before, nullptr, gate));
  }
  std::tie(comparison.decision, comparison.reason) = decide(comparison, gate);
  if (!baseline.host.is_same_machine(current.host)) {
    comparison.notices.push_back(
        fmt::format("the machines differ: the baseline ran on {}, and this run on {}",
                    show(baseline.host), show(current.host)));
    if (!gate.any_machine) {
      comparison.decision = Decision::inconclusive;
      comparison.reason =
          "the machines differ, so a change may not be the code's; --any-machine judges it anyway";
    }
  }
  add_advice(baseline, current, gate, comparison);
  return comparison;
}

}  // namespace imp::track
