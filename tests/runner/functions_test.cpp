// search, confirm, shrink and deduplicate, each on a scripted connection.

#include <memory>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "harness/check/deduplicate.hpp"
#include "harness/check/known.hpp"
#include "harness/check/search.hpp"
#include "src/syntax/print/printer.hpp"
#include "tests/runner/scripted.hpp"

namespace imp {
namespace {

using enum Construct;
using testing::HasSubstr;

/// A tester and a source of cases for one scripted subject.
struct Rig {
  explicit Rig(const Script& script, const RunOptions& options = {})
      : subject(script),
        connection(subject.open()),
        property(subject.properties().front()),
        deadlines(options, subject.clock),
        tester(property, *connection, deadlines, script.batch_size),
        source(property, {subject.probe({}, {}).constraints, property.inputs}, 1, "check \a") {}

  /// Every suspect fails, and is kept in `suspects`.
  Searched search_until(std::uint64_t end, bool stops = true) {
    const auto settle = [&](const Suspect& suspect) {
      suspects.push_back(suspect.c);
      return Entry::fails;
    };
    return search(
        tester, source, {0, end},
        {.settle = settle, .has_enough = [stops] { return stops; }, .counts_constructs = true});
  }

  Confirmation confirmed(const Suspect& suspect) { return confirm(tester, suspect); }

  Finding shrunk(std::string_view program, ShrinkLimits limits = {HUGE_VAL, 0}) {
    return shrink(tester, source, {case_from(program), kScriptedWrong}, limits);
  }

  ScriptedSubject subject;
  std::unique_ptr<Connection> connection;
  Property property;
  Deadlines deadlines;
  Tester tester;
  CaseSource source;
  std::vector<Case> suspects;
};

bool has(const Case& c, Construct construct) {
  return constructs_of(c.body(), c.model).has(construct);
}

TEST(Search, EntersEachCaseAndTheConstructsThatHold) {
  Rig rig({.declines = {or_}});
  const Ledger ledger = rig.search_until(200).ledger;
  EXPECT_EQ(ledger[Entry::holds] + ledger[Entry::declined], 200U);
  EXPECT_EQ(ledger.constructs[or_].holds, 0U);
  EXPECT_EQ(ledger.constructs[or_].withheld, ledger[Entry::declined]);
  EXPECT_GT(ledger.constructs[add].holds, 20U);
}

TEST(Search, SplitsAFileThatCrashesDownToTheCaseThatOneAtATimeFinds) {
  Rig single({.crashes = {mul}});
  Rig packed({.crashes = {mul}, .batch_size = 64});
  const Ledger alone = single.search_until(64).ledger;
  const Ledger together = packed.search_until(64).ledger;
  EXPECT_EQ(to_line(packed.suspects.at(0).program), to_line(single.suspects.at(0).program));
  EXPECT_EQ(together.cases(), alone.cases());
  EXPECT_EQ(together.cases() + together.after_failure, 64U);
}

TEST(Search, CanGoOnAfterAFailure) {
  Rig rig({.wrong = {mul}, .batch_size = 16});
  const Ledger ledger = rig.search_until(64, false).ledger;
  EXPECT_EQ(ledger.cases(), 64U);
  EXPECT_GT(ledger[Entry::fails], 1U);
  for (const Case& c : rig.suspects) EXPECT_TRUE(has(c, mul));
}

TEST(Search, UsesShorterFilesWhereLongOnesAreRefusedOrSlow) {
  for (const Script& script : {Script{.longest_file = 5, .batch_size = 16},
                               Script{.case_seconds = 0.5, .batch_size = 16}}) {
    const Searched searched = Rig(script).search_until(48);
    EXPECT_EQ(searched.ledger[Entry::holds], 48U);
    EXPECT_EQ(searched.batch_limit, 4U);
  }
}

TEST(Search, LeavesAFileUnexplainedIfTimeRunsOutWhileItIsSplit) {
  Rig rig({.hangs = {mul}, .batch_size = 128}, {.seconds = 1});
  rig.subject.clock.reach(12);
  const Searched searched = rig.search_until(128);
  EXPECT_EQ(searched.ledger[Entry::unexplained], 128U);
  EXPECT_EQ(searched.unexplained.at(0).source, "64 cases");
}

TEST(Confirm, TellsAFaultFromLoadAndFromChance) {
  const Case product = case_from("x := x * x");
  const Verdict wrong = Verdict::fails(kScriptedWrong);
  const Verdict late = Verdict::times_out(kHangs);
  EXPECT_EQ(std::get<Failure>(Rig({.wrong = {mul}}).confirmed({product, wrong})).how,
            kScriptedWrong);
  EXPECT_EQ(std::get<Failure>(Rig({.hangs = {mul}}).confirmed({product, late})).how, kHangs);
  EXPECT_EQ(std::get<Retried>(Rig({}).confirmed({product, late})).entry, Entry::holds);
  EXPECT_THAT(std::get<Unexplained>(Rig({}).confirmed({product, wrong})).what,
              HasSubstr("second try"));
}

TEST(Confirm, KeepsTheFewestCasesThatFailTogether) {
  std::vector<Case> file(20, case_from("skip"));
  file[11] = case_from("x := x * x");
  const Verdict wrong = Verdict::fails(kScriptedWrong);
  const auto failure = std::get<Failure>(Rig({.wrong_in_company = {mul}, .batch_size = 32})
                                             .confirmed({file[11], wrong, 11, file, 11}));
  EXPECT_EQ(failure.together.size(), 3U);
  EXPECT_TRUE(has(failure.c, mul));
}

constexpr std::string_view kLongProgram =
    "y := 7; if y < x + 2 then x := (y - 1) * 3 + x else skip end; z := y";

TEST(Shrink, ComesToTheSmallestCaseThatFailsInTheSameWay) {
  for (const std::size_t batch_size : {1U, 16U}) {
    const Finding finding =
        Rig({.wrong = {mul}, .crashes = {div}, .batch_size = batch_size}).shrunk(kLongProgram);
    EXPECT_EQ(finding.counterexample.size, 4U);
    EXPECT_EQ(finding.counterexample.how, kScriptedWrong);
    EXPECT_EQ(finding.counterexample.remark, "");
  }
}

TEST(Shrink, SaysWhenItWasCutShortAndHowToGoOn) {
  Rig rig({.wrong = {mul}, .start_seconds = 2}, {.seconds = 1});
  rig.subject.clock.reach(9);
  EXPECT_THAT(rig.shrunk(kLongProgram).counterexample.remark,
              testing::AllOf(HasSubstr("not fully shrunk"), HasSubstr("--time")));
  EXPECT_LE(rig.subject.clock.now(), rig.deadlines.cutoff.at);
}

TEST(Deduplicate, CountsAFaultOnceAndKeepsItsSmallestCase) {
  Rig rig({.wrong = {mul, ge}});
  for (const Triage* triage : {&by_trigger(), &by_cause()}) {
    std::vector<Group> groups;
    const auto is_new = [&](std::string_view program) {
      const Finding finding = rig.shrunk(program, {0, 0});
      return deduplicate(*triage, rig.property, groups,
                         {finding, triage->triggers(rig.tester, finding.failure)});
    };
    EXPECT_TRUE(is_new("x := y * 7; skip"));
    EXPECT_FALSE(is_new("x := x * x"));
    EXPECT_TRUE(is_new("while 0 >= 1 do skip done"));
    EXPECT_EQ(groups.at(0).finding.counterexample.text, "x := x * x");
    EXPECT_EQ(groups.at(0).finding.counterexample.count, 2U);
  }
}

TEST(Known, ExcusesOnlyItsOwnTrigger) {
  Rig rig({.wrong = {lt, mul}, .known = {ge}});
  const auto is_excused = [&](std::string_view known_case, std::string_view program) {
    const KnownFault known(rig.tester, rig.source, "known.imp",
                           {case_from(known_case), kScriptedWrong});
    return std::holds_alternative<const KnownFault*>(excuse(
        rig.tester, rig.source, {&known, 1}, {case_from(program), kScriptedWrong}, {HUGE_VAL, 0}));
  };
  EXPECT_FALSE(is_excused("while 0 >= 1 do skip done", "if x < 3 then x := 1 end"));
  EXPECT_TRUE(is_excused("x := x * x", "y := 2; x := y * (x + 1)"));
  // A case with no operator excuses no failure that needs one.
  EXPECT_FALSE(is_excused("x := 1", "x := x * x"));
}

}  // namespace
}  // namespace imp
