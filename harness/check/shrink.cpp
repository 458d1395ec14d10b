#include "harness/check/shrink.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "generators/text/texts.hpp"
#include "harness/report/explain.hpp"
#include "src/support/signals.hpp"

namespace imp {
namespace {

void append_sizes(std::vector<std::size_t>& sizes, const std::vector<std::size_t>& later) {
  if (!sizes.empty() && !later.empty()) sizes.pop_back();
  sizes.insert(sizes.end(), later.begin(), later.end());
}

/// As a tree first, which is written out afresh for each step, and then as a text.
TimedShrunk shrink_with_text(const Case& c, const CaseSource& source, const ShrinkOptions& options,
                             ShrinkLimits limits, Deadline deadline) {
  const TextWriter writer(source.generator.parameters());
  ShrinkOptions rewriting = options;
  rewriting.expect = {};
  rewriting.batch_size = 1;
  rewriting.fails = [&](Case& smaller) {
    const auto is_allowed = [&](Var x) { return writer.dialect.allows_name(smaller.names()[x]); };
    if (!std::ranges::all_of(named_variables(smaller.program).elements(), is_allowed)) return false;
    smaller.text = writer.write(smaller);
    return options.fails(smaller);
  };
  TimedShrunk shrunk{{c, {}}};
  if (c.text == writer.write(c)) shrunk = shrink_within(c, rewriting, limits, deadline);
  const Deadline end = deadline.within(limits.descent_seconds);
  writer.shrink(shrunk.smallest,
                [&](Case& smaller) { return !end.has_passed() && options.fails(smaller); });
  shrunk.is_finished &= !end.has_passed();
  return shrunk;
}

/// Whether a case hangs in the way `how`, until one fails without a wait. Then whether it fails so.
std::function<bool(Case&)> fails_sooner(Tester& tester, std::string_view how, TimeoutMode mode) {
  return [&tester, how, mode, is_hang = true](Case& c) mutable {
    const std::optional<Verdict> verdict = tester.check_in_time(c, mode);
    if (!verdict || !verdict->failed()) return false;
    if (is_hang && !verdict->timed_out())
      std::tie(how, is_hang) = std::pair(verdict->reason(), false);
    return verdict->reason() == how;
  };
}

/// Nothing unless the smallest case fails again, on its own.
std::optional<Finding> confirmed_minimum(Tester& tester, const CaseSource& source,
                                         const Failure& failure, ShrinkLimits limits,
                                         TimeoutMode mode) {
  constexpr double kSecondsToConfirm = 2;
  const Deadline deadline{tester.deadlines.triage.clock,
                          tester.deadlines.triage.at - kSecondsToConfirm};
  TimedShrunk shrunk{{failure.c, {}}};
  if (limits.descent_seconds > 0) {
    ShrinkOptions options = shrink_options(tester, source, failure.how, mode);
    if (limits.leaves_hangs && failure.is_hang)
      options.fails = fails_sooner(tester, failure.how, mode);
    shrunk = failure.c.text ? shrink_with_text(failure.c, source, options, limits, deadline)
                            : shrink_within(failure.c, options, limits, deadline);
  }
  const std::optional<Verdict> verdict =
      tester.check_in_time(shrunk.smallest, TimeoutMode::confirm);
  if (!verdict || !verdict->failed()) return std::nullopt;
  Finding finding{failure, explain(tester.property, shrunk.smallest, *verdict), shrunk.is_finished};
  finding.failure.how = verdict->reason();
  finding.failure.is_hang = verdict->timed_out();
  finding.failure.accounts = accounts_of(*verdict);
  finding.failure.c = std::move(shrunk.smallest);
  append_sizes(finding.failure.sizes, shrunk.sizes);
  return finding;
}

Finding as_it_is(const Tester& tester, Failure failure) {
  Counterexample shown = describe(tester.property, failure.c);
  shown.how = failure.how;
  shown.accounts = failure.accounts;
  const bool is_shrunk = !failure.together.empty() && !tester.must_stop();
  return {std::move(failure), std::move(shown), is_shrunk};
}

}  // namespace

ShrinkOptions shrink_options(Tester& tester, const CaseSource& source, std::string_view how,
                             TimeoutMode mode) {
  ShrinkOptions options{
      .fails =
          [&tester, how, mode](Case& c) {
            const std::optional<Verdict> verdict = tester.check_in_time(c, mode);
            return verdict && verdict->failed() && verdict->reason() == how;
          },
      .allowed = source.allowed(),
      .avoided = source.avoided(),
      .allows_model = [&source](Model model) { return source.generator.draws(model); },
      .annotations = source.generator.parameters().annotations,
      .must_stop = [&tester] { return tester.must_stop(); }};
  options.attempts /= facts_of(tester.property.cost).share;
  if (tester.batch_size() > 1 && mode == TimeoutMode::shrink) {
    options.expect = [&tester](std::span<const Case> cases) { tester.expect(cases); };
    options.batch_size = 2 * tester.batch_size();
  }
  return options;
}

TimedShrunk shrink_within(const Case& c, ShrinkOptions options, ShrinkLimits limits,
                          Deadline deadline) {
  const auto shrink_for = [&](double seconds, const Case& from) {
    options.must_stop = [until = deadline.within(seconds)] { return until.has_passed(); };
    return TimedShrunk{shrink(from, options), !options.must_stop()};
  };
  if (std::isinf(limits.walk_seconds)) return shrink_for(limits.descent_seconds, c);
  const std::size_t idle_steps = std::exchange(options.idle_steps, 0);
  TimedShrunk result = shrink_for(limits.descent_seconds, c);
  if (limits.walk_seconds == 0 || !result.is_finished) return result;
  options.idle_steps = idle_steps;
  Shrunk walked = shrink_for(limits.walk_seconds, result.smallest);
  result.smallest = std::move(walked.smallest);
  result.attempts += walked.attempts;
  append_sizes(result.sizes, walked.sizes);
  return result;
}

Finding shrink(Tester& tester, const CaseSource& source, Failure failure, ShrinkLimits limits) {
  const CaseInHand in_hand(source.crash_message, failure.number.value_or(0));
  std::optional<Finding> finding;
  const auto can_try = [&] { return !finding && failure.together.empty() && !tester.must_stop(); };
  if (can_try() && failure.shown_by == TimeoutMode::shrink)
    finding = confirmed_minimum(tester, source, failure, limits, TimeoutMode::shrink);
  // A step may have failed only for its short timeout, or for the others in its file.
  if (can_try())
    finding =
        confirmed_minimum(tester, source, failure, limits.without_walk(), TimeoutMode::confirm);
  if (!finding) finding = as_it_is(tester, std::move(failure));

  const Failure& shrunk = finding->failure;
  Counterexample& shown = finding->counterexample;
  shown.shrinking = shrunk.sizes;
  shown.source =
      shrunk.c.text && shrunk.together.empty()
          ? shrunk.c.text->bytes
          : tester.reproducer(shrunk.together.empty() ? std::span(&shrunk.c, 1) : shrunk.together)
                .text;
  shown.origin = shrunk.number ? "case " + std::to_string(*shrunk.number) : "a probe";
  shown.repeat = source.repeat(shrunk.number.value_or(0));
  shown.remark = shrunk.remark;
  if (!finding->is_fully_shrunk) {
    shown.remark +=
        std::string(shown.remark.empty() ? "" : "; ") +
        "it is not fully shrunk. To go on, add --time 10m to the command that repeats it";
  }
  return std::move(*finding);
}

}  // namespace imp
