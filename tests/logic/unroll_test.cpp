#include "src/logic/unroll.hpp"

#include <map>
#include <utility>

#include <gtest/gtest.h>

#include "src/logic/assertion.hpp"
#include "src/syntax/read/parser.hpp"
#include "tests/logic/cases.hpp"
#include "verifier/difference.hpp"

namespace imp {
namespace {

/// The values of the unroller's variables that stand for `store`.
Store with_presence(const Store& store) {
  Store solution(2 * store.size(), Unset::zero);
  for (const Var x : store.all()) {
    if (!store.has(x)) continue;
    solution.set(x, store[x]);
    solution.set(Var(store.size() + index(x)), 1);
  }
  return solution;
}

/// The outcome that the formulas give for the case's store, and the store where it terminates.
std::pair<Outcome, Store> outcome_by_unrolling(Case& c) {
  Unroller unroller(c.program.tree, c.model, c.store.size(), {});
  const Unrolled runs = unroller.unroll(c.body(), {}, 4);
  const Store solution = with_presence(c.store);
  Valuation valuation(c.model);
  const auto holds = [&](Term p) { return valuation.holds(p, solution); };
  EXPECT_TRUE(holds(unroller.starts_in({})));
  EXPECT_EQ(int(holds(runs.end.path)) + int(holds(runs.goes_wrong)) + int(holds(runs.is_cut)), 1);
  if (!holds(runs.end.path)) return {holds(runs.is_cut) ? Outcome::unknown : Outcome::wrong, {}};
  Store end = solution;
  for (const Var x : end.all())
    end.set(x, valuation.value(unroller.symbolic().value(x, runs.end), solution));
  return {Outcome::terminates, unroller.start_of(end)};
}

TEST(Unroller, SlowAgreesWithRealRunsInEveryModel) {
  std::map<Outcome, std::size_t> seen;
  for (Case& c : generated_cases({.scale = Scale::tiny}, 1500)) {
    SCOPED_TRACE(case_text(c));
    const imp::Run run = reference_run(setting_of(c), c.body(), c.store);
    if (run.is_unknown()) continue;
    try {
      const auto [outcome, end] = outcome_by_unrolling(c);
      ++seen[outcome];
      if (outcome == Outcome::unknown) continue;
      ASSERT_EQ(outcome, run.outcome());
      ASSERT_TRUE(!run.terminates() || end == run.store) << show(end, c.names());
    } catch (const FormulaTooLarge&) {
      ++seen[Outcome::unknown];
    }
  }
  EXPECT_GT(seen[Outcome::terminates], 500U);
  EXPECT_GT(seen[Outcome::wrong], 50U);
}

TEST(Unroller, DoesNotCompareMoreOutputThanAModelCanCount) {
  Program program =
      parse("i := 0; while i < 64 do print 0; print 0; print 0; print 0; i := i + 1 done");
  Unroller unroller(program.tree, {.ints = Ints::wrap8}, 1, {});
  const Unrolled much = unroller.unroll(program.body(), {}, 1);
  const Unrolled none = unroller.unroll(program.tree.skip(), {}, 1);
  EXPECT_THROW(difference({}, unroller, {}, much, none), FormulaTooLarge);
  EXPECT_THROW(difference({}, unroller, {}, none, much), FormulaTooLarge);
}

}  // namespace
}  // namespace imp
