#include "track/counters.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "src/support/error.hpp"

namespace imp::track {
namespace {

/// Anything that was divided by a time has all the digits that a double holds.
bool is_round(double value) { return value == std::round(value) || value == rounded(value, 6); }

bool has_gaps(const Benchmark& benchmark, const std::string& counter) {
  return benchmark.counters.contains(counter) &&
         benchmark.values_of(counter).size() < benchmark.cpu.size();
}

Difference counter_difference(const Benchmark* before, const Benchmark& after,
                              const std::string& counter, const Gate& gate) {
  const std::span<const double> then =
      before != nullptr ? before->values_of(counter) : std::span<const double>();
  const std::span<const double> now = after.values_of(counter);
  Difference d{.name = after.name,
               .finding = now.empty() ? Finding::removed : Finding::added,
               .clock = gate.clock_for(after),
               .before = sample_of(then),
               .after = sample_of(now),
               .counter = counter};
  if (has_gaps(after, counter) || (before != nullptr && has_gaps(*before, counter))) {
    d.finding = Finding::errored;
    d.message = "not a number in some repetitions";
    return d;
  }
  if (!d.before && before != nullptr && before->has_times()) d.message = "not in the baseline";
  if (before == nullptr || !d.before || !d.after) return d;
  const double step = d.after->median - d.before->median;
  const double change = step == 0 ? 0 : step / std::abs(d.before->median);
  if (std::isfinite(change)) d.change = change;
  const bool needs_no_test = is_exact(*before, counter) && is_exact(after, counter);
  if (!needs_no_test) d.p_value = gate.p_value(then, now);
  if (!gate.is_past_threshold(change)) {
    d.finding = needs_no_test || d.p_value || step == 0 ? Finding::same : Finding::too_few;
  } else if (needs_no_test || d.p_value.value_or(1) < gate.alpha) {
    d.finding = step > 0 ? Finding::higher : Finding::lower;
  } else {
    d.finding = d.p_value ? Finding::noisy : Finding::too_few;
  }
  return d;
}

}  // namespace

CounterGate read_counter_gate(const std::string& text) {
  CounterGate gate{text};
  for (const auto& [suffix, better] :
       {std::pair{std::string_view(":lower"), Finding::lower}, {":higher", Finding::higher}}) {
    if (text.ends_with(suffix)) gate = {text.substr(0, text.size() - suffix.size()), better};
  }
  if (gate.name.empty()) throw InputError("--counter: expected NAME, NAME:lower or NAME:higher");
  return gate;
}

bool is_exact(const Benchmark& benchmark, const std::string& counter) {
  const std::span<const double> values = benchmark.values_of(counter);
  if (values.empty() || std::ranges::min(values) != std::ranges::max(values)) return false;
  return values.size() > 1 || (is_round(values[0]) && !counter.ends_with("_per_second"));
}

Difference difference_in(const std::optional<std::string>& counter, const Benchmark* before,
                         const Benchmark& after, const Gate& gate) {
  return counter ? counter_difference(before, after, *counter, gate)
                 : difference(before, &after, gate);
}

std::vector<Difference> counter_differences(const Benchmark* before, const Benchmark& after,
                                            const Gate& gate) {
  std::set<std::string> counters;
  for (const Benchmark* benchmark : {before, &after}) {
    if (benchmark == nullptr) continue;
    for (const auto& entry : benchmark->counters) counters.insert(entry.first);
  }
  std::vector<Difference> differences;
  differences.reserve(counters.size());
  for (const std::string& counter : counters)
    differences.push_back(counter_difference(before, after, counter, gate));
  return differences;
}

}  // namespace imp::track
