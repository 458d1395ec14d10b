#include "harness/check/counterexample.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "src/core/walk.hpp"
#include "src/support/signals.hpp"
#include "src/support/stopwatch.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"

namespace imp {
namespace {

/// What a run does to the store, found by running it one step further each time.
std::vector<std::string> store_changes(const Case& c, const Replay& replay) {
  constexpr std::uint64_t kMaxSteps = 1500;
  constexpr std::size_t kMaxChanges = 60;
  std::vector<std::string> changes;
  Store before = c.store;
  for (std::uint64_t steps = 0; steps < kMaxSteps && changes.size() < kMaxChanges; ++steps) {
    const Run run = replay({c.model, {steps, kCaseBudget.bits}});
    for (const Var x : c.store.all()) {
      if (run.store.has(x) && run.store[x] != before[x])
        changes.push_back(c.names()[x] + " = " + abbreviated(run.store[x].str(), 60));
    }
    if (run.stop != Stop::out_of_steps) return changes;
    before = run.store;
  }
  changes.emplace_back("...");
  return changes;
}

Counterexample describe(const Property& property, const Case& c) {
  Counterexample result;
  result.text = to_line(c.program);
  result.listing = to_text(compacted(c.program));
  result.tree = to_json_text(c.body(), c.names());
  for (const auto& [name, value] : bindings(c.store, c.names()))
    result.store.emplace_back(name, value.str());
  result.size = size(c.body());
  result.constructs = constructs_of(c.program, c.store, c.model).names();
  result.inputs = describe_inputs(c);
  if (property.demand.live && c.live == VarSet())
    result.inputs.emplace(result.inputs.end() - 1, "live", "{}");
  result.saved_case = to_text(SavedCase{property.id, c});
  return result;
}

/// A subject's stray line is read as the answer to a later request. This is the earlier case that
/// draws one, if there is such a case.
std::optional<Failure> earlier_culprit(const Plan& plan, const Search& search, Failure blamed,
                                       const Workbench& bench) {
  bench.set_patience(Patience::alone);
  const std::optional<Verdict> again = bench.judge(search.property, blamed.c, Patience::alone);
  if (!again || again->failed()) return std::nullopt;
  std::uint64_t number = blamed.number.value_or(0);
  constexpr double kSeconds = 20;
  const Stopwatch stopwatch;
  while (number-- > 0 && stopwatch.seconds() < kSeconds) {
    Case c = case_of(search.generator, search.property, plan.seed, number);
    const std::optional<Verdict> verdict = bench.judge(search.property, c, Patience::alone);
    if (!verdict) break;
    if (verdict->failed()) return Failure{number, std::move(c), verdict->reason(), {}};
  }
  return std::nullopt;
}

}  // namespace

Finding shrunk_finding(const Plan& plan, const Search& search, Failure failure,
                       const Workbench& bench, Shrinking shrinking) {
  constexpr double kSecondsAlone = 6;
  const double seconds = std::clamp(plan.seconds.value_or(HUGE_VAL) / 2, 10.0, 45.0);
  const CaseInHand in_hand(search.crash_message, failure.number.value_or(0));
  const auto judge = [&](Case& c) { return bench.judge(search.property, c, Patience::alone); };
  bool is_alone = false;
  // Only a process that answers many requests can answer one late.
  if (plan.is_outside && !bench.source_of && failure.number && failure.how != kHangs) {
    std::optional<Failure> culprit = earlier_culprit(plan, search, failure, bench);
    is_alone = culprit.has_value();
    if (culprit) failure = std::move(*culprit);
  }
  ShrinkPlan steps = shrink_plan(search.property, bench, search.generator, failure.how);
  if (shrinking == Shrinking::quick || is_alone) steps.patience = 0;
  if (bench.batcher) {
    steps.expect = [&](std::span<const Case> cases) { bench.batcher->expect(cases); };
    steps.batch_size = 2 * plan.batch_size;
  }
  Shrunk shrunk{failure.c, {}};
  bench.set_patience(is_alone ? Patience::alone : Patience::brief);
  if (failure.how != kLacks && !plan.fails_fast)
    shrunk = plan.is_outside
                 ? shrink_against_clock(failure.c, steps, is_alone ? kSecondsAlone : seconds)
                 : shrink(failure.c, steps);
  if (!is_alone) bench.set_patience(Patience::full);
  std::optional<Verdict> verdict = judge(shrunk.smallest);
  if (plan.groups_by_form && verdict && !verdict->failed()) {
    // A step may have failed only because of the others in its file, so now each is tried alone
    // too.
    steps.fails = [&](Case& c) {
      const std::optional<Verdict> step = bench.judge(search.property, c);
      return step && step->failed() && step->reason() == failure.how;
    };
    steps.patience = 0;
    bench.set_patience(Patience::brief);
    shrunk = shrink_against_clock(failure.c, steps, seconds);
    bench.set_patience(Patience::full);
    verdict = judge(shrunk.smallest);
  }
  bench.set_patience(Patience::full);

  Finding finding;
  Counterexample& result = finding.counterexample;
  if (verdict && verdict->failed() && failure.how != kLacks) {
    result = explain(search.property, shrunk.smallest, *verdict);
    result.shrinking = shrunk.sizes;
    finding.c = std::move(shrunk.smallest);
  } else {
    result = describe(search.property, failure.c);
    result.how = failure.how;
    result.accounts = failure.accounts;
    result.remark = verdict ? "not shrunk, as the failure does not repeat: it may depend on "
                              "earlier requests, or on time"
                            : "not shrunk, as the check was interrupted";
    finding.c = failure.c;
    finding.is_confirmed = false;
  }
  if (!failure.remark.empty()) result.remark = failure.remark;
  if (bench.source_of) result.source = bench.source_of(finding.c);
  result.origin = failure.number ? "case " + std::to_string(*failure.number) : std::string(kProbe);
  result.repeat = search.repeat + std::to_string(failure.number.value_or(0));
  return finding;
}

ShrinkPlan shrink_plan(const Property& property, const Workbench& bench,
                       const CaseGenerator& generator, std::string_view how) {
  ShrinkPlan plan{.fails =
                      [&property, &bench, how](Case& c) {
                        const std::optional<Verdict> verdict =
                            bench.judge(property, c, Patience::brief);
                        return verdict && verdict->failed() && verdict->reason() == how;
                      },
                  .allowed = generator.allowed(),
                  .allows_model = [&generator](Model model) { return generator.draws(model); },
                  .annotations = property.demand.annotations,
                  .must_stop = is_interrupted};
  if (property.is_dear()) plan.attempts /= kSolverShare;
  return plan;
}

Shrunk shrink_against_clock(const Case& c, ShrinkPlan plan, double seconds) {
  constexpr double kWalkSeconds = 2;
  const auto shrink_for = [&](double limit, const Case& from) {
    plan.must_stop = [limit, stopwatch = Stopwatch()] {
      return is_interrupted() || stopwatch.seconds() > limit;
    };
    return shrink(from, plan);
  };
  const std::size_t patience = std::exchange(plan.patience, 0);
  Shrunk descended = shrink_for(seconds, c);
  if (patience == 0) return descended;
  plan.patience = patience;
  Shrunk result = shrink_for(std::min(seconds, kWalkSeconds), descended.smallest);
  result.sizes.insert(result.sizes.begin(), descended.sizes.begin(), descended.sizes.end() - 1);
  result.attempts += descended.attempts;
  return result;
}

Counterexample explain(const Property& property, const Case& c, const Verdict& verdict) {
  Counterexample result = describe(property, c);
  result.how = verdict.reason();
  for (auto& [input, value] : result.inputs) {
    if (input == "other store" && !verdict.other_store.empty()) value = verdict.other_store;
  }
  for (const Observation& side : verdict.sides())
    result.accounts.push_back(
        {side.who, side.gave,
         side.replay ? store_changes(c, side.replay) : std::vector<std::string>(), side.text,
         side.start});
  return result;
}

}  // namespace imp
