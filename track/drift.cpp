#include "track/drift.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "src/support/text.hpp"
#include "track/counters.hpp"

namespace imp::track {
namespace {

/// A smaller change is not worth a commit's name.
constexpr double kLeastStep = 0.03;

/// One time or counter over the recent runs that can be compared with the latest, which is last.
class Trend {
 public:
  Trend(Runs runs, const Benchmark& latest, std::optional<std::string> counter,
        std::optional<Finding> better, const Gate& gate)
      : counter_(std::move(counter)), better_(better), gate_(gate) {
    const bool is_anywhere = counter_ && is_exact(latest, *counter_);
    std::size_t seen = 0;
    for (std::size_t i = runs.size() - 1; i-- > 0 && seen < gate.recent;) {
      if (!is_anywhere && !gate.can_compare(*runs[i], *runs.back())) continue;
      const Benchmark* const benchmark = runs[i]->find(latest.name);
      const bool has_values = benchmark != nullptr && !values(*benchmark).empty();
      if (has_values) points_.push_back({runs[i], benchmark});
      if (seen++ == 0 && has_values) previous_ = benchmark;
    }
    std::ranges::reverse(points_);
    points_.push_back({runs.back(), &latest});
  }

  /// Nothing for a counter that is new, or has been gone for some time.
  [[nodiscard]] std::optional<Drift> drift() const {
    const Benchmark& latest = *points_.back().benchmark;
    if (points_.size() == 1 || values(latest).empty()) {
      Drift drift{difference_in(counter_, previous_, latest, gate_), ""};
      const bool has_no_past = counter_ && (previous_ == nullptr || !latest.has_times());
      if (has_no_past && drift.difference.finding != Finding::errored) return std::nullopt;
      return drift;
    }
    std::optional<Drift> found;
    for (const std::size_t best : best_first()) {
      Drift drift{difference_in(counter_, points_[best].benchmark, latest, gate_),
                  label(*points_[best].run)};
      const Finding finding = drift.difference.finding;
      if (gate_.fails(drift.difference)) {
        drift.steps = steps_since(best);
        return drift;
      }
      if (!found || !is_decided(found->difference.finding)) found = std::move(drift);
      // A run with too few or too scattered repetitions must not hide the next best.
      if (is_decided(finding) && finding != Finding::noisy) break;
    }
    return found;
  }

 private:
  struct Point {
    const Results* run;
    const Benchmark* benchmark;
  };

  [[nodiscard]] std::span<const double> values(const Benchmark& benchmark) const {
    return benchmark.values(counter_, gate_.clock_for(benchmark));
  }
  [[nodiscard]] double level(std::size_t i) const { return median(values(*points_[i].benchmark)); }

  /// By how much the latest is worse than each. Of equal runs, the later comes first.
  [[nodiscard]] std::vector<std::size_t> best_first() const {
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
      const double step = level(points_.size() - 1) - level(i);
      const double rise = step == 0 ? 0 : step / std::abs(level(i));
      const double worsening = better_ == Finding::higher ? -rise : rise;
      ranked.emplace_back(better_ ? worsening : std::abs(rise), i);
    }
    std::ranges::sort(ranked, std::greater());
    std::vector<std::size_t> order(ranked.size());
    std::ranges::transform(ranked, order.begin(), [](const auto& entry) { return entry.second; });
    return order;
  }

  /// A change that a later run took back is no part of the drift.
  [[nodiscard]] std::vector<Step> steps_since(std::size_t best) const {
    Gate small = gate_;
    small.threshold = kLeastStep;
    double kept = level(points_.size() - 1);
    const double sign = kept > level(best) ? 1 : -1;
    std::vector<Step> steps;
    for (std::size_t i = points_.size() - 1; i > best; --i) {
      const double before = level(i - 1);
      if (sign * (kept - before) <= 0) continue;
      const double change = (std::exchange(kept, before) - before) / std::abs(before);
      if (small.is_past_threshold(change) &&
          difference_in(counter_, points_[i - 1].benchmark, *points_[i].benchmark, small).finding !=
              Finding::noisy)
        steps.push_back({label(*points_[i].run), change});
    }
    std::ranges::reverse(steps);
    return steps;
  }

  std::optional<std::string> counter_;
  std::optional<Finding> better_;
  const Gate& gate_;
  std::vector<Point> points_;
  const Benchmark* previous_ = nullptr;  // If the run before the latest has values.
};

std::vector<Drift> all_drifts(Runs runs, const Gate& gate) {
  std::vector<Drift> all;
  const auto add = [&](const Trend& trend) {
    if (std::optional<Drift> drift = trend.drift()) all.push_back(std::move(*drift));
  };
  for (const Benchmark& latest : runs.back()->benchmarks) {
    add(Trend(runs, latest, std::nullopt, Finding::lower, gate));
    for (const CounterGate& counter : gate.counters)
      add(Trend(runs, latest, counter.name, counter.better, gate));
  }
  return all;
}

}  // namespace

std::vector<Drift> drifts(Runs runs, const Gate& gate) {
  std::vector<Drift> found = all_drifts(runs, gate);
  std::erase_if(found, [&](const Drift& drift) { return !gate.fails(drift.difference); });
  return found;
}

Comparison judge_drift(Runs runs, const Gate& gate) {
  std::vector<Difference> times;
  std::vector<Difference> counters;
  for (const Drift& drift : all_drifts(runs, gate))
    (drift.difference.counter ? counters : times).push_back(drift.difference);
  const Comparison decided = decide(std::move(times), std::move(counters), gate, Machines::same);
  Comparison found{decided.decision, "since the best recent run, " + decided.reason,
                   decided.notices};
  const auto is_comparable = [&](const Results* run) {
    return gate.can_compare(*run, *runs.back());
  };
  const Runs recent = runs.last(std::min(runs.size() - 1, gate.recent) + 1);
  if (const auto others = std::ranges::count_if(recent, std::not_fn(is_comparable)); others > 0) {
    found.notices.push_back(fmt::format(
        "the drift of times leaves out {} recent run{} of other machines; see --any-machine",
        others, others == 1 ? "" : "s"));
  }
  const auto previous = std::find_if(runs.rbegin() + 1, runs.rend(), is_comparable);
  if (previous == runs.rend()) {
    if (found.decision == Decision::inconclusive)
      found.reason =
          "there is no earlier run of this machine and another commit to measure drift from";
    return found;
  }
  for (const Benchmark& benchmark : (*previous)->benchmarks) {
    if (runs.back()->find(benchmark.name) == nullptr)
      found.notices.push_back(
          benchmark.name + " is gone; if it was renamed, follow its drift with --rename OLD=NEW");
  }
  return found;
}

std::string show(const Drift& drift) {
  const Difference& d = drift.difference;
  std::string text =
      fmt::format("{} since {}", d.change ? show_change(*d.change) : "changed", drift.best);
  if (d.before && d.after)
    text += fmt::format(" ({} to {})", d.show(d.before->median), d.show(d.after->median));
  std::vector<std::string> steps;
  for (const Step& step : drift.steps) {
    steps.push_back(step.run);
    if (std::isfinite(step.change)) steps.back() += " (" + show_change(step.change) + ")";
  }
  if (steps.empty()) return text + ", with no one step that stands out";
  return fmt::format("{}, in {} at {}", text, steps.size() == 1 ? "a step" : "steps",
                     joined(steps, ", "));
}

}  // namespace imp::track
