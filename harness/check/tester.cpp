#include "harness/check/tester.hpp"

#include <algorithm>
#include <utility>

#include "properties/saved_case.hpp"

namespace imp {

Deadlines::Deadlines(const RunOptions& options, const Clock& clock)
    : search{&clock, options.seconds.value_or(HUGE_VAL)},
      triage{&clock, search.at + std::max(search.at / 4, 15.0)},
      cutoff{&clock, triage.at + options.timeout} {}

Verdict Tester::check(Case& c, TimeoutMode mode) {
  const bool is_shrinking = mode == TimeoutMode::shrink;
  std::optional<Verdict> verdict = is_shrinking ? expected_verdict(c) : std::nullopt;
  if (!verdict) verdict = connection_.check(property, c, {mode, deadlines.cutoff});
  if (verdict->failed() && verdict->store) {
    c.store = *std::exchange(verdict->store, std::nullopt);
    // What is shown must be about the store that is shown.
    if (mode == TimeoutMode::confirm)
      verdict = connection_.check(property, c, {mode, deadlines.cutoff});
  }
  if (is_shrinking && verdict->failed() && on_failure) on_failure(c, *verdict);
  return std::move(*verdict);
}

std::optional<Verdict> Tester::check_in_time(Case& c, TimeoutMode mode) try {
  return check(c, mode);
} catch (const OutOfTime&) {
  return std::nullopt;
} catch (const Interrupted&) {
  return std::nullopt;
}

Batch Tester::check_batch(std::span<const Case> cases, TimeoutMode mode) {
  return connection_.check_batch(property, cases, {mode, deadlines.cutoff});
}

void Tester::expect(std::span<const Case> cases) {
  if (batch_size_ == 1) return;
  expected_.assign(cases.begin(), cases.end());
  verdicts_.assign(cases.size(), std::nullopt);
  places_.clear();
  unsent_.clear();
  for (std::size_t i = 0; i < cases.size(); ++i)
    places_.emplace(to_text(SavedCase{"", cases[i]}), i);
  for (std::size_t i = 0; i < cases.size(); i += batch_size_)
    unsent_.emplace_back(&expected_[i], std::min(batch_size_, cases.size() - i));
}

// A file is sent when its first case is asked for, and split only as far as that case needs.
std::optional<Verdict> Tester::expected_verdict(const Case& c) {
  const auto place = places_.empty() ? places_.end() : places_.find(to_text(SavedCase{"", c}));
  if (place == places_.end()) return std::nullopt;
  const Case* const wanted = &expected_[place->second];
  for (;;) {
    const auto holder = std::ranges::find_if(unsent_, [&](std::span<const Case> file) {
      return file.data() <= wanted && wanted <= &file.back();
    });
    if (holder == unsent_.end()) return verdicts_[place->second];
    const std::span<const Case> file = *holder;
    unsent_.erase(holder);
    if (file.size() == 1) return std::nullopt;
    Batch batch = check_batch(file, TimeoutMode::shrink);
    const std::size_t done = batch.failure ? file.size() / 2 : batch.verdicts.size();
    if (batch.failure) unsent_.push_back(file.first(done));
    if (done > 0 && done < file.size()) unsent_.push_back(file.subspan(done));
    std::ranges::move(batch.verdicts, verdicts_.begin() + (file.data() - expected_.data()));
  }
}

Reproducer Tester::reproducer(std::span<const Case> cases) {
  return connection_.reproducer(cases, {TimeoutMode::confirm, deadlines.cutoff});
}

Unexplained Tester::unexplained(std::span<const Case> cases, const std::string& what) {
  Reproducer file = reproducer(cases);
  if (file.text.empty()) file = {to_text(SavedCase{property.id, cases.back()}), ".imp"};
  return {what, file.text, file.extension};
}

}  // namespace imp
