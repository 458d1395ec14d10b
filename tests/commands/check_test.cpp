#include <string>
#include <utility>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

class Check : public ShellTest {
 protected:
  static constexpr const char* kMisprint =
      "impcheck check --fault dce.misprinted_loop_rule --property dce.terminating";

  /// Without what depends on the clock.
  static Json timeless(Json report) {
    report.erase("seconds");
    for (const char* list : {"properties", "skipped"}) {
      for (Json& property : report[list]) property.erase("seconds");
    }
    return report;
  }
};

TEST_F(Check, ShowsAFailureWithACommandThatRepeatsIt) {
  const Finished text = sh(std::string(kMisprint) + " --seed 3");
  EXPECT_EQ(text.status, 1);
  for (const char* part :
       {"If the source terminates", "while ", "store:", "the optimised program:", "To repeat:"})
    EXPECT_THAT(text.out, HasSubstr(part));
  const Json found =
      sh(std::string(kMisprint) + " --seed 3 --json").json()["properties"][0]["counterexample"];
  EXPECT_EQ(
      sh(found["repeat"].get<std::string>() + " --json").json()["properties"][0]["counterexample"],
      found);
}

TEST_F(Check, SlowGivesTheSameReportOnAnyNumberOfJobs) {
  const std::string command =
      "impcheck check --json --seed 9 --cases 300 --fault live.three_rounds --property 'dce.*' "
      "--jobs ";
  EXPECT_EQ(timeless(sh(command + "1").json()), timeless(sh(command + "3").json()));
}

TEST_F(Check, SlowChecksAGivenProgramAndSkipsWhatNeverAppliesToIt) {
  const Finished run = sh("impcheck check corpus/programs/division.imp --cases 20 --seed 1 --json");
  EXPECT_EQ(run.status, 0) << run.out;
  EXPECT_GE(run.json()["properties"].size(), 45U);
  EXPECT_THAT(run.json()["skipped"].dump(), HasSubstr("compiler.diverging"));
}

TEST_F(Check, IsNeverGreenWithoutEvidence) {
  write("endless.imp", "while true do x := x + 1 done");
  EXPECT_EQ(sh("impcheck check --property 'nothing.*'").status, 2);
  EXPECT_EQ(sh("impcheck check --property 'dce.*' --property typo").status, 2);
  EXPECT_EQ(sh("impcheck check --cases 0").status, 2);
  EXPECT_EQ(sh("impcheck check --junit missing/report.xml").status, 2);
  EXPECT_EQ(sh("impcheck check --property dce.optimiser --cases 5 --html /dev/full").status, 2);
  EXPECT_EQ(sh("impcheck check --property compiler.diverging --without while").status, 3);
  EXPECT_EQ(sh("impcheck check --property expr.aeval_xplus1 --ints wrap8").status, 3);
  EXPECT_EQ(
      sh("impcheck check corpus/programs/division.imp --property compiler.diverging --cases 20")
          .status,
      3);
  EXPECT_EQ(sh("impcheck check endless.imp --unset zero --ints z --property compiler.terminating "
               "--cases 3")
                .status,
            3);
}

TEST_F(Check, WritesIncompleteReportsWhenItIsStopped) {
  const Finished run =
      sh("mkfifo lines; impcheck check --time 1h --report r.json --junit r.xml >lines & "
         "{ read -r seed; kill -TERM $!; cat; } <lines; wait $!");
  EXPECT_EQ(run.status, 3);
  EXPECT_EQ(parse_json(read("r.json"))["complete"], false);
  EXPECT_THAT(read("r.xml"), HasSubstr("incomplete"));
}

TEST_F(Check, SavesAFailureAndReplaysItWithNoSeed) {
  ASSERT_EQ(sh(std::string(kMisprint) + " --seed 1 --corpus saved").status, 1);
  const Finished again = sh(std::string(kMisprint) + " --seed 2 --cases 1 --corpus saved");
  EXPECT_THAT(again.out, HasSubstr("saved case saved/dce.terminating-"));
  EXPECT_EQ(sh("ls -A saved | wc -l").out, "1\n");
  EXPECT_EQ(sh("impcheck check saved/*.imp --fault dce.misprinted_loop_rule").status, 1);
  EXPECT_EQ(sh("impcheck check saved/*.imp").status, 0);
}

TEST_F(Check, NamesADamagedSavedCaseAndLeavesItAlone) {
  ASSERT_EQ(sh(std::string(kMisprint) +
               " --seed 1 --corpus saved; head -c 150 saved/*.imp >cut; mv cut saved/cut.imp")
                .status,
            0);
  const std::string damaged = read("saved/cut.imp");
  const Finished run = sh(std::string(kMisprint) + " --corpus saved");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("saved/cut.imp"));
  EXPECT_EQ(read("saved/cut.imp"), damaged);
}

TEST_F(Check, NeverTakesASavedCaseForAProgramNorWritesOverOne) {
  ASSERT_EQ(sh("cp corpus/regressions/erratum-misprinted-loop-rule.imp a.imp; tail -n +2 a.imp "
               ">headless.imp")
                .status,
            0);
  EXPECT_EQ(sh("impcheck check headless.imp").status, 2);
  EXPECT_EQ(sh("impcheck check a.imp --report ./a.imp").status, 2);
  EXPECT_EQ(sh("impcheck check a.imp --report r --html r").status, 2);
  EXPECT_EQ(sh("impcheck check a.imp").status, 0);
}

TEST_F(Check, MergeRefusesShardsOfAProgramThatHasChanged) {
  const std::string command =
      " >p.imp; impcheck check p.imp --property dce.optimiser --cases 4 --shard ";
  EXPECT_THAT(sh("echo x := 1" + command + "1/2 --report a; echo x := 2" + command +
                 "2/2 --report b; impcheck merge a b")
                  .err,
              HasSubstr("digest"));
}

TEST_F(Check, PassesItsOwnRegressions) {
  const Finished run = sh("impcheck check corpus/regressions/*.imp");
  EXPECT_EQ(run.status, 0) << run.out << run.err;
}

TEST_F(Check, SlowShardsMergeIntoTheUnshardedReport) {
  const std::string command =
      "impcheck check --json --seed 4 --cases 200 --fault eval.eager_and --property 'compiler.*' "
      "--property vcg.ex1";
  ASSERT_EQ(sh("for i in 1 2 3; do " + command + " --shard $i/3 >$i.json; done; true").status, 0);
  const Finished merged = sh("impcheck merge --json 3.json 1.json 2.json");
  const Finished whole = sh(command);
  EXPECT_EQ(merged.status, whole.status);
  EXPECT_EQ(timeless(merged.json()), timeless(whole.json()));
}

TEST_F(Check, MergeRefusesAMissingRepeatedOrForeignShard) {
  const std::string command = "impcheck check --property dce.optimiser --cases 10 --shard ";
  ASSERT_EQ(sh(command + "1/2 --report a && " + command + "2/2 --report b && " + command +
               "2/2 --ints nat --report c")
                .status,
            0);
  write("d", "{}");
  ASSERT_EQ(sh(R"(sed 's/"commit":"/&f/' b >e)").status, 0);
  EXPECT_EQ(sh("impcheck merge a b").status, 0);
  for (const auto& [files, message] : {std::pair{"a", "2/2 is missing"},
                                       {"a b a", "1/2 is repeated"},
                                       {"a c", "different checks"},
                                       {"a e", "whose generators"},
                                       {"a d", "d: this is not"}}) {
    const Finished run = sh(std::string("impcheck merge ") + files);
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, HasSubstr(message));
  }
}

TEST_F(Check, SlowACampaignOnGnuParallelSurvivesAKilledWorker) {
  // The first worker that gets the second shard is killed once it has begun.
  write("impcheck", R"(#!/bin/sh
case "$*" in *'--shard 2/4') mkdir killed 2>/dev/null && { "$REAL" "$@" --time 1h & kill -KILL $!; wait $!; exit; } ;; esac
echo "$*" >>calls; exec "$REAL" "$@")");
  const std::string options = " --cases 100 --property 'dce.*'";
  const std::string campaign =
      "chmod +x impcheck; REAL=$(command -v impcheck) HOME=$PWD PATH=$PWD:$PATH "
      "examples/campaign/parallel.sh +100%s@@ 4 7" +
      options;
  EXPECT_EQ(sh(campaign).status, 3);
  const Finished resumed = sh(campaign);
  EXPECT_EQ(resumed.status, 0) << resumed.err;
  EXPECT_EQ(sh("grep -c -e --shard calls").out, "4\n");
  EXPECT_EQ(timeless(parse_json(read("+100%s@@/report.json"))),
            timeless(sh("impcheck check --json --seed 7" + options).json()));
}

TEST_F(Check, ReportsNameTheBuildAsTheVersionDoes) {
  const Json report = sh("impcheck check --property dce.optimiser --cases 30 --json --junit x "
                         "--html h --markdown m")
                          .json();
  const std::string name = "impcheck 1.0.0 (" + report.value("commit", "") + ")";
  EXPECT_THAT(name, testing::ContainsRegex("[(](unknown|[0-9a-f]{7})"));
  EXPECT_EQ(sh("impcheck --version").out, name + "\n");
  for (const char* file : {"x", "h", "m"}) EXPECT_THAT(read(file), HasSubstr(name)) << file;
}

TEST_F(Check, HelpLeavesOutTheFlagsThatACommandOnlyAccepts) {
  EXPECT_THAT(sh("impcheck track --help").out, testing::Not(HasSubstr("--ints")));
  EXPECT_THAT(sh("impcheck run --help").out,
              testing::AllOf(HasSubstr("--ints"), testing::Not(HasSubstr("--without"))));
  EXPECT_EQ(sh("impcheck list --ints nat --without div --syntax c --function f").status, 0);
}

TEST_F(Check, SlowFaultsShrinksUnderAPropertyThatNeedsOtherInputs) {
  const Json report =
      sh("impcheck faults --fault small_step.inner_loop_requeued_last --seed 90210 --json").json();
  EXPECT_EQ(report["faults"][0]["size"], 6);
}

TEST_F(Check, FaultsTakesAListAndNamesAPatternThatMatchesNothing) {
  const Finished listed =
      sh("impcheck faults --list --json --fault 'eval.ge_as_gt,live.no_back_*'");
  EXPECT_EQ(Json::parse(listed.out)["faults"].size(), 2);
  const Finished refused = sh("impcheck faults --list --fault eval.ge_as_gt,nothing 2>&1");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.out, HasSubstr("--fault nothing matches no seeded fault"));
}

TEST_F(Check, RunsTheSelfChecksOnlyOnRequestAndCitesEachTheorem) {
  const std::string check = "impcheck check --seed 1 --cases 20 ";
  const Finished usual = sh("TMPDIR=/nowhere " + check);
  EXPECT_THAT(usual.out,
              testing::ContainsRegex(
                  "The compiler and its machine\npass  compiler.terminating .* leroy09 Thm 25\n"));
  EXPECT_THAT(usual.out,
              testing::AllOf(HasSubstr("expr.reader"), testing::Not(HasSubstr("system."))));
  EXPECT_THAT(sh(check + "--self").out,
              testing::AllOf(HasSubstr("system.files"), testing::Not(HasSubstr("dce."))));
  EXPECT_THAT(sh(check + "--property 'values.*'").out, HasSubstr("values.sets"));
  EXPECT_EQ(sh(check + "--self --exec cat").status, 2);
}

TEST_F(Check, ShowsStatisticsAndEnumerates) {
  const Finished run =
      sh("impcheck check --exhaustive 4 --property compiler.terminating --stats --seed 1");
  EXPECT_EQ(run.status, 0);
  for (const char* part :
       {"size", "depth", "iterations", "outcomes", "constructs", "red_while_true"})
    EXPECT_THAT(run.out, HasSubstr(part));
}

TEST_F(Check, GenGivesCasesThatRunAndRepeat) {
  const Json cases = sh("impcheck gen --count 5 --seed 2 --preset leroy09 --json").json()["cases"];
  ASSERT_EQ(cases.size(), 5U);
  for (const Json& c : cases)
    EXPECT_EQ(sh("impcheck fmt - --json", c["text"].get<std::string>()).json()["program"],
              c["program"]);
  EXPECT_EQ(sh("impcheck gen --count 5 --seed 2 --preset leroy09 --json").json()["cases"], cases);
}

TEST_F(Check, ShrinkServesAnyScript) {
  write("big.imp",
        "a := 3; b := a * 7; while b > 0 do b := b - 1; if b = 4 then c := a % b end done");
  EXPECT_EQ(sh("impcheck shrink big.imp --test 'grep -q % {}' --json").json()["size"], 4);
  EXPECT_EQ(sh("impcheck shrink big.imp --test 'grep -q / {}'").status, 2);
}

TEST_F(Check, CompletesCommandsFlagsAndValues) {
  write("try", R"(source <(impcheck completion bash)
try() { COMP_WORDS=(impcheck "$@"); COMP_CWORD=$#; _impcheck; echo "${COMPREPLY[*]}"; }
try che; try check --jun; try run --engine fa; try check --property dce.ter)");
  EXPECT_EQ(sh("bash try").out, "check\n--junit\nfast-vm\ndce.terminating\n");
}

}  // namespace
}  // namespace imp
