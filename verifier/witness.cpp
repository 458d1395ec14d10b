#include "verifier/witness.hpp"

#include <algorithm>
#include <utility>

#include "generators/case.hpp"
#include "src/core/walk.hpp"
#include "verifier/assumptions.hpp"

namespace imp {
namespace {

/// Watching each reduction is about this much slower than only running.
constexpr std::uint64_t kCostOfWatching = 10;
/// Invariants only explain a verdict, so they are checked on a few short runs.
constexpr std::size_t kRunsWatchedForInvariants = 200;

}  // namespace

Witness::Witness(const VerifierPasses& passes, const Program& program, Model model,
                 Correctness correctness)
    : passes_(passes),
      program_(program),
      model_(model),
      correctness_(correctness),
      valuation_(model),
      has_asserts_(!nodes_of(program.body(), Op::assert_).empty()),
      has_assumptions_(has_assumptions(program.body())) {}

bool Witness::is_false(Term p, const Store& store) {
  try {
    return !valuation_.holds(p, store);
  } catch (const FormulaTooLarge&) {
    return false;
  }
}

bool Witness::is_true(Term p, const Store& store) {
  try {
    return valuation_.holds(p, store);
  } catch (const FormulaTooLarge&) {
    return false;
  }
}

Witness::Watched Witness::watch(const Store& start, Budget budget) {
  Watched watched;
  const auto observe = [&](const Configuration& k, std::optional<Reduction>) {
    if (!k.focus || watched.failed_assert || watched.breaks_assumption) return;
    const Run& now = k.state;
    watched.last_command = k.focus.id();
    if (k.focus.is_assumption())
      watched.breaks_assumption = !is_true(k.focus.assertion(), now.store);
    else if (k.at(Op::assert_) && is_false(k.focus.assertion(), now.store))
      watched.failed_assert = Refutation{Refutation::Kind::assertion, start, now, k.focus.id()};
    if (k.at(Op::while_) && now.steps < kSearchBudgets[0].steps &&
        is_false(k.focus.invariant(), now.store)) {
      false_invariants_.try_emplace(k.focus.id(), start);
    }
  };
  budget.steps = std::clamp(budget.steps / kCostOfWatching, kSearchBudgets[0].steps,
                            kSearchBudgets.back().steps / kCostOfWatching);
  const Run run = passes_.small_step.run({passes_.evaluator, {model_, budget}}, program_.body(),
                                         start, observe);
  watched.cost = kCostOfWatching * run.steps;
  watched.is_cut_short = run.is_unknown();
  return watched;
}

std::optional<Refutation> Witness::judge(const Store& start, Budget budget, Attempt& attempt) {
  if (has_asserts_ || runs_++ < kRunsWatchedForInvariants) {
    Watched watched = watch(start, has_asserts_ ? budget : kSearchBudgets[0]);
    attempt.steps += watched.cost;
    if (watched.failed_assert) return std::move(watched.failed_assert);
    if (watched.breaks_assumption) return std::nullopt;
    if (has_asserts_ && watched.is_cut_short) return judge_long_run(start, budget, attempt);
  }
  const Run run = run_within(passes_, {model_, budget}, program_.body(), start);
  return judge_ending(start, run, attempt);
}

std::optional<Refutation> Witness::judge_long_run(const Store& start, Budget budget,
                                                  Attempt& attempt) {
  const std::optional<CheckedProgram::Ending> ending = checked_run(start, budget);
  const Com place(program_.tree[ending ? ending->place : NodeId::none]);
  if (ending && !(place && place.is(Op::assert_))) return judge_ending(start, ending->run, attempt);
  // As a test, an assertion may also go wrong, so the store at that point decides.
  if (ending && !place.is_assumption() && is_false(place.assertion(), ending->run.store)) {
    attempt.steps += ending->run.steps;
    return Refutation{Refutation::Kind::assertion, start, ending->run, place.id()};
  }
  attempt.result = Attempt::Result::undecided;
  if (has_assumptions_) return std::nullopt;
  return judge_ending(start, run_within(passes_, {model_, budget}, program_.body(), start),
                      attempt);
}

std::optional<CheckedProgram::Ending> Witness::checked_run(const Store& start, Budget budget) try {
  if (!checked_) checked_.emplace(program_, model_);
  return checked_->run(passes_, budget, start);
} catch (const FormulaTooLarge&) {
  return std::nullopt;
}

std::optional<Refutation> Witness::judge_ending(const Store& start, const Run& run,
                                                Attempt& attempt) {
  using enum Refutation::Kind;
  attempt.steps += run.steps;
  if (run.is_unknown()) attempt.result = Attempt::Result::undecided;
  if (run.goes_wrong()) return Refutation{goes_wrong, start, run};
  if (run.diverges() && passes_.rules.divergence_refutes(correctness_))
    return Refutation{diverges, start, run};
  if (run.terminates() && is_false(program_.post(), run.store))
    return Refutation{postcondition, start, run};
  return std::nullopt;
}

Attempt Witness::test(const Store& start, Budget budget) {
  Attempt attempt{Attempt::Result::passes, 0};
  if (judge(start, budget, attempt)) attempt.result = Attempt::Result::fails;
  return attempt;
}

Refutation Witness::refutation(const Store& start) {
  for (const Budget budget : budgets_up_to(kLongestBudget)) {
    Attempt ignored{};
    std::optional<Refutation> found = judge(start, budget, ignored);
    if (!found) continue;
    if (found->kind == Refutation::Kind::goes_wrong) {
      const Budget longer{.steps = 2 * kCostOfWatching * budget.steps, .bits = budget.bits};
      const Watched watched = watch(start, longer);
      const auto ending = watched.is_cut_short ? checked_run(start, longer) : std::nullopt;
      found->place = ending ? ending->place : watched.last_command;
    }
    return *found;
  }
  throw std::logic_error("a store that broke the triple no longer does");
}

}  // namespace imp
