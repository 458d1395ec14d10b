// Causes by experiment, on a C compiler with faults planted in front of it.

#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "generators/triggers/trigger.hpp"
#include "src/core/walk.hpp"
#include "tests/support/shell.hpp"
#include "tests/targets/cases.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

TEST(Triggers, AreRewrittenAwayWithTheMeaningKept) {
  std::size_t tried = 0;
  std::size_t rewritten = 0;
  for (const Case& c : compiler_cases({Ints::checked32, Unset::zero, Division::trunc}, 120)) {
    const imp::Run before = reference_run(setting_of(c), c.body(), c.store);
    if (size(c.body()) > 60 || !before.terminates()) continue;
    for (const Suspicion& suspicion : suspicions_in(c)) {
      const Trigger& trigger = *suspicion.trigger;
      ASSERT_TRUE(trigger.occurs_in(c)) << trigger.name();
      const Case other = trigger.rewritten(c);
      const imp::Run after = reference_run(setting_of(c), other.body(), other.store);
      ++tried;
      // An operand that the run had not evaluated may go wrong, and nothing else may differ.
      if (after.goes_wrong()) continue;
      rewritten += trigger.occurs_in(other) ? 0U : 1U;
      for (const Var x : c.store.all())
        ASSERT_EQ(after.store[x], before.store[x]) << trigger.name() << ": " << to_line(c.program);
    }
  }
  EXPECT_GT(tried, 1000U);
  EXPECT_GT(100 * rewritten, 97 * tried);
}

TEST(Triggers, AreNotRewrittenWhereThatWouldGoWrong) {
  const Case c = saved("store: x = 0, y = 0", "if x != 0 and 1 + y / x > 0 then y := 1 end");
  Triggers hoisting;
  for (const Suspicion& suspicion : suspicions_in(c)) {
    if (suspicion.trigger->name() == "`+` with a `/`") hoisting.push_back(suspicion.trigger);
  }
  ASSERT_EQ(hoisting.size(), 1U);
  EXPECT_FALSE(without(hoisting, c, Constructs::all()));
}

TEST(Triggers, ThatAreConstantsKeepTheirOperators) {
  const Case c = saved("store: x = 0", "if 3 * 3 >= 9 then x := 1 end");
  for (const Suspicion& suspicion : suspicions_in(c)) {
    const Case other = suspicion.trigger->rewritten(c);
    EXPECT_EQ(nodes_of(other.body(), Op::mul).size(), 1U) << suspicion.trigger->name();
    EXPECT_EQ(nodes_of(other.body(), Op::ge).empty(), suspicion.trigger->name() == "`>=`");
  }
}

class Causes : public ShellTest {
 protected:
  /// tcc, after these changes to the functions under test. The forms that it gets wrong, or that
  /// `sed` would break, are kept out.
  [[nodiscard]] Finished check(const std::string& changes, const std::string& flags) const {
    write("planted.sh", "sed -i -E '/^(static )?(void|int) test/,/^}/{" + changes +
                            "}' \"$2\"\nexec tcc \"$@\"\n");
    write("planted.target",
          "base = cc\ntool = sh planted.sh\nversion =\nwithout = wrap, choice, update, "
          "bit-field\nbatch = 50\n");
    return sh("impcheck check --seed 1 --jobs 1 --timeout 60s --json --target planted.target " +
              flags);
  }

  static std::vector<Json> faults_in(const Finished& run) {
    const Json property = run.json()["properties"][0];
    std::vector<Json> faults = property.value("other_counterexamples", std::vector<Json>());
    if (property.contains("counterexample")) faults.push_back(property["counterexample"]);
    return faults;
  }

  static constexpr const char* kHalving = R"(s/\b([a-z]) \/ 2\b/(\1 >> 1)/g;)";
  static constexpr const char* kThirds = R"(s/\b([a-z]) \/ 3\b/(\1 \/ 4)/g;)";
};

TEST_F(Causes, SlowAKnownFaultExcusesNoOtherThatHasItsOperator) {
  ASSERT_EQ(sh("mkdir known").status, 0);
  write("known/halving.imp", saved_text("store: x = -1", "x := x / 2"));
  const Finished same = check(kHalving, "--cases 400 --known known");
  EXPECT_EQ(same.status, 0) << same.out;
  EXPECT_THAT(same.out, HasSubstr("`/` with a power of two on its right"));
  EXPECT_EQ(same.json()["properties"][0]["ledger"]["excused"], 0) << "it is no longer generated";

  write("variant.imp", "y := y - 9; if x != 77 then z := 5 + y / 2 end");
  const Finished variant = check(kHalving, "--cases 20 --known known variant.imp");
  EXPECT_EQ(variant.status, 0) << variant.out;
  EXPECT_GT(variant.json()["properties"][0]["ledger"]["excused"], 0);

  write("both.imp", "y := x / 2; z := x / 3");
  const Finished other =
      check(std::string(kHalving) + kThirds, "--cases 20 --known known both.imp");
  ASSERT_EQ(other.status, 1) << other.out;
  EXPECT_THAT(faults_in(other).at(0).value("text", ""), HasSubstr("/ 3"));
}

TEST_F(Causes, SlowAreReportedOnceEachWithACommandThatRepeatsThem) {
  write("both.imp", "y := x / 2; z := w / 3");
  const std::vector<Json> faults =
      faults_in(check(std::string(kHalving) + kThirds, "--cases 40 both.imp"));
  ASSERT_EQ(faults.size(), 2U);
  EXPECT_GT(faults[0].value("count", 0) + faults[1].value("count", 0), 10);
  for (const Json& fault : faults) {
    const std::vector<Json> again = faults_in(sh(fault.value("repeat", "") + " --json"));
    ASSERT_EQ(again.size(), 1U) << fault["repeat"];
    EXPECT_EQ(again[0]["text"], fault["text"]);
  }
}

}  // namespace
}  // namespace imp
