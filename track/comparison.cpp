#include "track/comparison.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "src/support/text.hpp"
#include "track/counters.hpp"
#include "track/u_test.hpp"

namespace imp::track {
namespace {

std::size_t count_of(std::span<const Difference> differences, Finding finding) {
  return std::size_t(std::ranges::count(differences, finding, &Difference::finding));
}

std::size_t count_decided(std::span<const Difference> differences) {
  return std::size_t(std::ranges::count_if(differences, is_decided, &Difference::finding));
}

std::string benchmarks(std::size_t count) {
  return fmt::format("{} benchmark{}", count, count == 1 ? "" : "s");
}

std::string limit_of(const Gate& gate) {
  return fmt::format("by more than {:g}%", 100 * gate.threshold);
}

/// Why these cannot pass, although none of them fails.
std::optional<std::string> gaps_in(std::span<const Difference> differences) {
  const bool is_counter = !differences.empty() && differences[0].counter;
  std::vector<std::string> gaps;
  for (const auto& [finding, what] :
       {std::pair{Finding::too_few, "had too few repetitions"},
        {Finding::errored, is_counter ? "gave no number" : "reported an error"},
        {Finding::no_time, "took no time in the baseline"}}) {
    if (const std::size_t count = count_of(differences, finding); count > 0)
      gaps.push_back(benchmarks(count) + " " + what);
  }
  if (!gaps.empty()) return joined(gaps, "; ");
  if (count_decided(differences) == 0) return "no benchmark was measured in both runs";
  return std::nullopt;
}

Comparison on_another_machine() {
  return {Decision::inconclusive,
          "the machines differ, so a change may not be the code's; --any-machine judges it anyway"};
}

Comparison decide_times(std::span<const Difference> times, const Gate& gate) {
  const std::string all = benchmarks(count_decided(times));
  if (const std::size_t slower = count_of(times, Finding::slower); slower > 0) {
    return {Decision::fail,
            fmt::format("{} of {} slowed down significantly and {}", slower, all, limit_of(gate))};
  }
  if (const std::optional<std::string> gaps = gaps_in(times))
    return {Decision::inconclusive, *gaps};
  return {Decision::pass, fmt::format("no significant slow-down {} in {}", limit_of(gate), all)};
}

Comparison decide_counter(std::vector<Difference> differences, const CounterGate& counter,
                          const Gate& gate, Machines machines) {
  std::erase_if(differences, [&](const Difference& d) { return d.counter != counter.name; });
  // A counter that varies, such as a rate, depends on the machine as a time does.
  const std::size_t unjudged = std::erase_if(differences, [&](const Difference& d) {
    return machines == Machines::different && d.p_value.has_value();
  });
  using Words = std::pair<std::string_view, std::string_view>;
  Words change{"changed", "change"};
  if (counter.better)
    change = counter.better == Finding::lower ? Words{"rose", "rise"} : Words{"fell", "fall"};
  const auto [verb, noun] = change;
  const std::string all = benchmarks(count_decided(differences));
  const auto worse =
      std::ranges::count_if(differences, [&](const Difference& d) { return gate.fails(d); });
  if (worse > 0) {
    return {Decision::fail,
            fmt::format("{} {} {} in {} of {}", counter.name, verb, limit_of(gate), worse, all)};
  }
  if (unjudged > 0) return on_another_machine();
  // A new benchmark has nothing to lose, but an old one may have changed unseen.
  const auto is_lacking = [](const Difference& d) {
    return d.finding == Finding::removed || (d.finding == Finding::added && !d.message.empty());
  };
  if (const auto lacking = std::size_t(std::ranges::count_if(differences, is_lacking));
      lacking > 0) {
    return {Decision::inconclusive,
            fmt::format("only one of the runs has {} for {}", counter.name, benchmarks(lacking))};
  }
  if (const std::optional<std::string> gaps = gaps_in(differences))
    return {Decision::inconclusive, fmt::format("for {}, {}", counter.name, *gaps)};
  return {Decision::pass,
          fmt::format("no significant {} in {} {} in {}", noun, counter.name, limit_of(gate), all)};
}

/// Repetitions from which a test at this level can reach a verdict.
std::size_t enough_repetitions(double alpha) {
  std::size_t count = 1;
  while (least_p_value(count, count) >= alpha) ++count;
  return count;
}

bool has_aggregates_only(const Results& results) {
  return std::ranges::count(results.benchmarks, State::aggregated, &Benchmark::state) > 0;
}

void add_advice(const Results& baseline, const Results& current, const Gate& gate,
                Comparison& comparison) {
  std::vector<std::string>& notices = comparison.notices;
  const std::vector<Difference>& times = comparison.differences;
  if (gate.counters.empty() ? count_of(times, Finding::too_few) > 0
                            : std::ranges::any_of(comparison.counters, [&](const Difference& d) {
                                return d.finding == Finding::too_few && gate.gates(d);
                              })) {
    const std::size_t least = enough_repetitions(gate.alpha);
    notices.push_back(
        fmt::format("too few repetitions: a U test at level {:g} needs {} in each run; use "
                    "--benchmark_repetitions={}{}",
                    gate.alpha, least, std::max<std::size_t>(least, 10),
                    has_aggregates_only(baseline) || has_aggregates_only(current)
                        ? ", without --benchmark_report_aggregates_only, which drops them"
                        : ""));
  }
  if (const std::size_t removed = count_of(times, Finding::removed); removed > 0) {
    notices.push_back(fmt::format("this run lacks {} of the baseline{}", benchmarks(removed),
                                  count_of(times, Finding::added) > 0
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

void Comparison::add(const Comparison& other) {
  for (const std::string& notice : other.notices) {
    if (std::ranges::count(notices, notice) == 0) notices.push_back(notice);
  }
  if (other.decision < decision) return;
  reason =
      other.decision > decision || reason.empty() ? other.reason : reason + "; " + other.reason;
  decision = other.decision;
}

Comparison decide(std::vector<Difference> times, std::vector<Difference> counters, const Gate& gate,
                  Machines machines) {
  Comparison all = machines == Machines::same ? decide_times(times, gate) : on_another_machine();
  // Where counters are the gate, times that cannot be judged do not hold it up.
  if (!gate.counters.empty() && all.decision == Decision::inconclusive &&
      count_of(times, Finding::errored) == 0)
    all = {Decision::pass, "", {"the times were not judged: " + all.reason}};
  for (const CounterGate& counter : gate.counters)
    all.add(decide_counter(counters, counter, gate, machines));
  all.differences = std::move(times);
  all.counters = std::move(counters);
  return all;
}

Comparison compare(const Results& baseline, const Results& current, const Gate& gate,
                   const Results* counted) {
  std::vector<Difference> times;
  std::vector<Difference> counters;
  for (const Benchmark& after : current.benchmarks) {
    const Benchmark* const before = baseline.find(after.name);
    mention_other_clock(before, &after, gate, times.emplace_back(difference(before, &after, gate)));
    if (!after.has_times()) continue;
    for (Difference& d : counter_differences(before, after, gate)) {
      const Benchmark* const later = counted != nullptr ? counted->find(after.name) : nullptr;
      if (later != nullptr && is_exact(after, d.counter.value_or("")))
        d = difference_in(d.counter, later, after, gate);
      counters.push_back(std::move(d));
    }
  }
  for (const Benchmark& before : baseline.benchmarks) {
    if (current.find(before.name) == nullptr) times.push_back(difference(&before, nullptr, gate));
  }
  Comparison comparison =
      decide(std::move(times), std::move(counters), gate,
             gate.can_compare(baseline, current) ? Machines::same : Machines::different);
  if (!baseline.host.is_same_machine(current.host)) {
    comparison.notices.push_back(
        fmt::format("the machines differ: the baseline ran on {}, and this run on {}",
                    show(baseline.host), show(current.host)));
  }
  if (counted != nullptr)
    comparison.notices.push_back("counters that never vary are compared with " + label(*counted));
  add_advice(baseline, current, gate, comparison);
  return comparison;
}

}  // namespace imp::track
