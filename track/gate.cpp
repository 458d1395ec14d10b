#include "track/gate.hpp"

#include <algorithm>
#include <cmath>

#include "src/support/text.hpp"
#include "track/u_test.hpp"

namespace imp::track {

Clock Gate::clock_for(const Benchmark& benchmark) const {
  const bool asks_for_real_time = std::ranges::any_of(
      split(benchmark.name, '/'),
      [](std::string_view part) { return part == "real_time" || part == "manual_time"; });
  return clock.value_or(asks_for_real_time ? Clock::real : Clock::cpu);
}

bool Gate::is_past_threshold(double change) const {
  // So that a change of exactly the threshold does not pass it by a rounding error.
  constexpr double kSlack = 1e-9;
  return std::abs(change) > threshold * (1 + kSlack);
}

std::optional<double> Gate::p_value(std::span<const double> before,
                                    std::span<const double> after) const {
  // One repetition says nothing of a run's spread, however many the other run has.
  if (std::min(before.size(), after.size()) < 2 ||
      least_p_value(before.size(), after.size()) >= alpha)
    return std::nullopt;
  return u_test(before, after);
}

bool Gate::gates(const Difference& d) const {
  return !d.counter || std::ranges::count(counters, *d.counter, &CounterGate::name) > 0;
}

bool Gate::fails(const Difference& d) const {
  if (d.finding != Finding::higher && d.finding != Finding::lower)
    return d.finding == Finding::slower;
  return std::ranges::any_of(counters, [&](const CounterGate& counter) {
    return counter.name == d.counter && counter.better != d.finding;
  });
}

std::optional<Sample> sample_of(std::span<const double> values) {
  return values.empty() ? std::nullopt : std::optional(Sample{median(values), values.size()});
}

std::string Difference::title() const { return counter ? name + " " + *counter : name; }

std::string Difference::show(double value) const {
  return counter ? show_count(value) : show_time(value);
}

Difference difference(const Benchmark* before, const Benchmark* after, const Gate& gate) {
  const Benchmark& either = after != nullptr ? *after : *before;
  Difference d{either.name, Finding::removed, gate.clock_for(either)};
  if (before != nullptr) d.before = sample_of(before->times(d.clock));
  if (after == nullptr) return d;
  d.after = sample_of(after->times(d.clock));
  if (!d.after) {
    d.finding = after->state == State::errored ? Finding::errored : Finding::skipped;
    d.message = after->message;
  } else if (!d.before) {
    d.finding = Finding::added;
    if (before != nullptr) d.message = "not measured in the baseline: " + before->message;
  } else if (d.before->median == 0) {
    d.finding = Finding::no_time;
  } else {
    const double change = (d.after->median / d.before->median) - 1;
    d.change = change;
    d.p_value = gate.p_value(before->times(d.clock), after->times(d.clock));
    if (!d.p_value) {
      d.finding = Finding::too_few;
    } else if (!gate.is_past_threshold(change)) {
      d.finding = Finding::same;
    } else if (*d.p_value >= gate.alpha) {
      d.finding = Finding::noisy;
    } else {
      d.finding = change > 0 ? Finding::slower : Finding::faster;
    }
  }
  return d;
}

}  // namespace imp::track
