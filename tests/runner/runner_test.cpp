#include <csignal>

#include <gmock/gmock.h>

#include "harness/check/check.hpp"
#include "harness/check/reference.hpp"
#include "src/core/walk.hpp"
#include "src/support/signals.hpp"

namespace imp {
namespace {

Report check(const Check& property, std::size_t jobs = 1) {
  Reference reference({{.id = "test.property", .check = property}});
  return run_check(reference, {.options = {.seed = 5, .cases = 500, .jobs = jobs}});
}

TEST(Runner, APropertyThatRarelyDecidesIsInconclusive) {
  const Report report = check([](const Toolchain&, const Case& c) {
    return size(c.body()) > 150 ? Verdict::holds() : Verdict::premise_false("it is small");
  });
  EXPECT_GT(report.results[0].ledger.decided(), 0U);
  EXPECT_EQ(report.status(), Status::inconclusive);
}

TEST(Runner, AnExceptionFailsItsCase) {
  const Report report = check([](const Toolchain&, const Case& c) {
    if (loop_depth(c.body()) > 1) throw std::logic_error("too deep");
    return Verdict::holds();
  });
  const Counterexample& found = report.results[0].counterexamples.at(0);
  EXPECT_EQ(found.accounts.at(0).gave, "too deep");
  EXPECT_EQ(found.size, 5U);
}

TEST(Runner, FindsTheSameFirstFailureOnAnyNumberOfThreads) {
  const Check deep = [](const Toolchain&, const Case& c) {
    return loop_depth(c.body()) > 2 ? Verdict::fails("deep") : Verdict::holds();
  };
  const PropertyResult alone = check(deep).results[0];
  const PropertyResult together = check(deep, 5).results[0];
  EXPECT_EQ(alone.ledger.cases(), together.ledger.cases());
  EXPECT_EQ(alone.counterexamples.at(0).saved_case, together.counterexamples.at(0).saved_case);
}

TEST(RunnerDeathTest, ACrashNamesTheCaseAndHowToRepeatIt) {
  const auto crash = [] {
    report_crashes(false);
    check([](const Toolchain&, const Case& c) {
      if (loop_depth(c.body()) > 1) std::abort();
      return Verdict::holds();
    });
  };
  EXPECT_EXIT(crash(), testing::ExitedWithCode(1),
              "--property test.property --seed 5 --case [0-9]+");
}

}  // namespace
}  // namespace imp
