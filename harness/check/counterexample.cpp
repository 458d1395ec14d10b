#include "harness/check/counterexample.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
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
  result.inputs = describe_inputs(c);
  if (property.demand.live && c.live == VarSet())
    result.inputs.emplace(result.inputs.end() - 1, "live", "{}");
  result.saved_case = to_text(SavedCase{property.id, c});
  return result;
}

struct Finding {
  Case c;
  Counterexample counterexample;
};

/// A subject's stray line is read as the answer to a later request. This is the earlier case that
/// draws one, if there is such a case.
std::optional<Failure> earlier_culprit(const Plan& plan, const Search& search, std::uint64_t number,
                                       const Workbench& bench) {
  constexpr double kSeconds = 20;
  const Stopwatch stopwatch;
  while (number-- > 0 && stopwatch.seconds() < kSeconds) {
    Case c = case_of(search.generator, search.property, plan.seed, number);
    const std::optional<Verdict> verdict =
        judge_unless_interrupted(search.property, bench.tools, c);
    if (!verdict) break;
    if (verdict->failed()) return Failure{number, std::move(c), verdict->reason(), {}};
  }
  return std::nullopt;
}

Finding shrunk_finding(const Plan& plan, const Search& search, Failure failure,
                       const Workbench& bench, std::size_t patience) {
  constexpr double kDescentSeconds = 45;
  constexpr double kSecondsAlone = 6;
  const CaseInHand in_hand(search.crash_message, failure.number.value_or(0));
  const auto judge = [&](const Case& c) {
    return judge_unless_interrupted(search.property, bench.tools, c);
  };
  bool is_alone = false;
  if (plan.is_outside && failure.number && failure.how != kHangs) {
    bench.set_patience(Patience::alone);
    const std::optional<Verdict> again = judge(failure.c);
    if (again && !again->failed()) {
      if (std::optional<Failure> culprit = earlier_culprit(plan, search, *failure.number, bench)) {
        failure = std::move(*culprit);
        is_alone = true;
      }
    }
  }
  ShrinkPlan steps = shrink_plan(search.property, bench.tools, search.generator, failure.how);
  steps.patience = failure.number && !is_alone ? patience : 0;
  Shrunk shrunk{failure.c, {}};
  bench.set_patience(is_alone ? Patience::alone : Patience::brief);
  if (failure.how != kLacks)
    shrunk = plan.is_outside ? shrink_against_clock(failure.c, steps,
                                                    is_alone ? kSecondsAlone : kDescentSeconds)
                             : shrink(failure.c, steps);
  if (!is_alone) bench.set_patience(Patience::full);
  const std::optional<Verdict> verdict = judge(shrunk.smallest);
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
  }
  if (!failure.remark.empty()) result.remark = failure.remark;
  if (bench.source_of) result.source = bench.source_of(finding.c);
  result.origin = failure.number ? "case " + std::to_string(*failure.number) : "a probe";
  result.repeat = search.repeat + std::to_string(failure.number.value_or(0));
  return finding;
}

/// Whether a loop is there for its turns. `while b do skip` is only the smallest test of `b`.
bool needs_a_loop(const Case& c) {
  return std::ranges::any_of(nodes_of<Com>(c.body(), Op::while_),
                             [](Com loop) { return !loop.body().is(Op::skip); });
}

bool ends_large(const Case& c) {
  const Store end = reference_run(setting_of(c), c.body(), c.store).store;
  return std::ranges::any_of(bindings(end, c.names()),
                             [](const auto& binding) { return binding.second.bits() > 30; });
}

/// Shrunk cases that differ in this are taken to show different faults. Constructs that can stand
/// in for each other count as one, and so does any arithmetic that only sets the scene.
std::string kind_of(const Finding& finding) {
  using enum Construct;
  const Case& c = finding.c;
  const Constructs used = constructs_of(c.program, c.store, c.model);
  const auto has_any = [&](Constructs group) { return used - group != used; };
  const std::string& how = finding.counterexample.how;
  if (used.has(long_names)) return how + ", names";
  if (needs_a_loop(c)) return how + ", loops " + std::to_string(loop_depth(c.body()));
  if (has_any({and_, or_, not_})) return how + ", connectives";
  if (has_any({if_, while_})) return how + ", test";
  if (c.body().is(Op::seq)) return how + ", sequence";
  if (used.has(big) || ends_large(c)) return how + ", large values";
  return how + (has_any({div, mod}) ? ", division" : ", arithmetic");
}

/// The construct of `c` that the fewest other programs need.
std::optional<Construct> rarest_construct(const Case& c) {
  using enum Construct;
  const Constructs used = constructs_of(c.program, c.store, c.model);
  if (needs_a_loop(c) && !used.has(long_names)) return while_;
  for (const Construct construct :
       {long_names, big, mod, div, mul,    or_,       and_,     not_, groups, ge,  gt,
        le,         ne,  eq,  lt,  while_, negatives, booleans, if_,  sub,    add, skip}) {
    if (used.has(construct)) return construct;
  }
  return std::nullopt;
}

}  // namespace

ShrinkPlan shrink_plan(const Property& property, const Toolchain& tools,
                       const CaseGenerator& generator, std::string_view how) {
  ShrinkPlan plan{.fails =
                      [&property, &tools, how](const Case& c) {
                        const std::optional<Verdict> verdict =
                            judge_unless_interrupted(property, tools, c);
                        return verdict && verdict->failed() && verdict->reason() == how;
                      },
                  .allowed = generator.allowed(),
                  .allows_model = [&generator](Model model) { return generator.draws(model); },
                  .annotations = property.demand.annotations,
                  .must_stop = is_interrupted};
  if (property.calls_solver) plan.attempts /= kSolverShare;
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

std::vector<Counterexample> counterexamples_of(const Plan& plan, const Search& search,
                                               const Workbench& bench) {
  constexpr std::size_t kMaxLooks = 5;
  constexpr std::uint64_t kCasesOfALook = 1000;
  constexpr double kSecondsOfLooking = 6;
  std::vector<Counterexample> found;
  for (const Failure& probe : plan.failed_probes) {
    if (search.property.id == plan.properties.front().id)
      found.push_back(shrunk_finding(plan, search, probe, bench, 0).counterexample);
  }
  if (!search.failure) return found;
  Finding last = shrunk_finding(plan, search, *search.failure, bench, ShrinkPlan().patience);
  found.push_back(last.counterexample);
  if (!plan.is_outside || plan.only_case || !plan.space.given.empty()) return found;
  std::set<std::string> kinds = {kind_of(last)};
  Constructs without;
  const auto is_late = [stopwatch = Stopwatch()] {
    return is_interrupted() || stopwatch.seconds() > kSecondsOfLooking;
  };
  for (std::size_t look = 0; look < kMaxLooks && last.counterexample.how != kHangs; ++look) {
    const std::optional<Construct> needed = rarest_construct(last.c);
    if (!needed || without.has(*needed)) break;
    without.add(*needed);
    const Search again(plan, search.property, without);
    if (again.generator.impossibility()) break;
    Stretch stretch{0, std::min(kCasesOfALook, plan.cases.value_or(kCasesOfALook))};
    again.run(bench.tools, stretch, is_late);
    if (!stretch.failure) break;
    // Most are the same fault again, which the cheap steps are enough to show.
    last = shrunk_finding(plan, again, *stretch.failure, bench, 0);
    if (kinds.contains(kind_of(last))) continue;
    const std::size_t first_size = size(std::exchange(stretch.failure->c, last.c).body());
    last = shrunk_finding(plan, again, *stretch.failure, bench, ShrinkPlan().patience);
    last.counterexample.shrinking.insert(last.counterexample.shrinking.begin(), first_size);
    if (kinds.insert(kind_of(last)).second) found.push_back(last.counterexample);
  }
  return found;
}

}  // namespace imp
