#include "harness/check/runner.hpp"

#include <csignal>

#include <gmock/gmock.h>

#include "src/core/walk.hpp"
#include "src/support/signals.hpp"

namespace imp {
namespace {

Plan plan_of(Verdict (*check)(const Toolchain&, const Case&)) {
  Plan plan;
  plan.properties = {{"test.property", "", {}, {}, check}};
  plan.cases = 500;
  plan.seed = 5;
  return plan;
}

TEST(Runner, APropertyThatRarelyDecidesIsInconclusive) {
  const Report report = run_check(plan_of([](const Toolchain&, const Case& c) {
    return size(c.body()) > 150 ? Verdict::holds() : Verdict::premise_false("it is small");
  }));
  EXPECT_GT(report.results[0].tally.decided, 0U);
  EXPECT_EQ(report.status(), Status::inconclusive);
}

TEST(Runner, AnExceptionFailsItsCase) {
  const Report report = run_check(plan_of([](const Toolchain&, const Case& c) {
    if (loop_depth(c.body()) > 1) throw std::logic_error("too deep");
    return Verdict::holds();
  }));
  const Counterexample& found = report.results[0].counterexamples.at(0);
  EXPECT_EQ(found.accounts.at(0).gave, "too deep");
  EXPECT_EQ(found.size, 5U);
}

TEST(Runner, FindsTheSameFirstFailureOnAnyNumberOfThreads) {
  Plan plan = plan_of([](const Toolchain&, const Case& c) {
    return loop_depth(c.body()) > 2 ? Verdict::fails("deep") : Verdict::holds();
  });
  const PropertyResult alone = run_check(plan).results[0];
  plan.jobs = 5;
  const PropertyResult together = run_check(plan).results[0];
  EXPECT_EQ(alone.tally.cases, together.tally.cases);
  EXPECT_EQ(alone.counterexamples.at(0).saved_case, together.counterexamples.at(0).saved_case);
}

TEST(RunnerDeathTest, ACrashNamesTheCaseAndHowToRepeatIt) {
  const auto crash = [] {
    report_crashes(false);
    run_check(plan_of([](const Toolchain&, const Case& c) {
      if (loop_depth(c.body()) > 1) std::abort();
      return Verdict::holds();
    }));
  };
  EXPECT_EXIT(crash(), testing::ExitedWithCode(1),
              "--property test.property --seed 5 --case [0-9]+");
}

}  // namespace
}  // namespace imp
