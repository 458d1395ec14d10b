// What was not tested does not pass, and an old result never stands for a new run.
#include <string>

#include <gmock/gmock.h>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using testing::HasSubstr;
using testing::Not;

class NoFalseGreen : public ShellTest {
 protected:
  [[nodiscard]] Finished check(const std::string& flags) const {
    return sh("impcheck check --seed 1 --cases 30 --timeout 60s " + flags);
  }

  /// A subject that offers `run`, and answers each request by this Python statement.
  void write_subject(const std::string& statement, const std::string& greeting = "") const {
    write("subject.py", R"(import json, sys, time
sys.path.insert(0, "examples/python")
import subject
for line in sys.stdin:
    request = json.loads(line)
    answer = subject.answer(request)
    if request["op"] == "hello":
        print(json.dumps({"ops": ["run"], )" +
                            greeting + R"(}), flush=True)
        continue
    )" + statement + "\n");
  }

  void write_times(const std::string& file, int nanoseconds, const std::string& more = "") const {
    std::string rows;
    for (int i = 0; i < 6; ++i) {
      rows += std::string(i > 0 ? "," : "") + R"({"name":"b","real_time":1,)" + more +
              R"("cpu_time":)" + std::to_string(nanoseconds + i) + "}";
    }
    write(file, R"({"context":{},"benchmarks":[)" + rows + "]}");
  }

  static constexpr const char* kAnswer = "print(json.dumps(answer), flush=True)";
  static constexpr const char* kSubject = "--subject 'python3 -B subject.py' ";
};

TEST_F(NoFalseGreen, SlowASignalInAProbeIsAFailure) {
  const Finished run = check("--exec 'grep -qw or {} && kill -SEGV $$; impcheck run {}'");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out, HasSubstr("signal 11"));
}

TEST_F(NoFalseGreen, SlowTheCoreIsLeftOutOnlyOnRequest) {
  const std::string no_minus =
      R"(--exec 'grep -q " [-−] " {} && exit 1; impcheck run {}' --syntax done)";
  EXPECT_EQ(check(no_minus).status, 3);
  EXPECT_EQ(check(no_minus + " --without sub").status, 0);
  EXPECT_EQ(check(R"(--exec 'grep -q "[-+*/%]" {} || impcheck run {}')").status, 3);
  write_subject(kAnswer, R"("without": ["while"])");
  EXPECT_EQ(check(kSubject).status, 3);
}

TEST_F(NoFalseGreen, SlowWhatIsAcceptedInDeadCodeIsKnown) {
  EXPECT_EQ(sh("sed 's/a >= b/a >= bb/' examples/javascript/imp.js >imp.js").status, 0);
  const Finished run = check("--exec 'node imp.js {}' --json");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.json()["left_out"].dump(), Not(HasSubstr("ge")));
}

TEST_F(NoFalseGreen, SlowAProbeIsACase) {
  EXPECT_EQ(sh("impcheck check --seed 1 --cases 1 --exec 'impcheck run --ints wrap32 {}'").status,
            1);
}

TEST_F(NoFalseGreen, SlowWhatIsCleanlyLackingIsNamedEverywhereAndCanBeRequired) {
  const std::string lacking =
      R"(--exec 'grep -q % {} && { echo no remainder >&2; exit 1; }; impcheck run {}' --syntax done)";
  const Finished run = check(lacking + " --report r.json --junit r.xml");
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.out, testing::EndsWith("not tested: mod.\n"));
  EXPECT_THAT(run.out, HasSubstr("no remainder"));
  EXPECT_EQ(sh("impcheck merge r.json --json").json()["left_out"], Json::array({"mod"}));
  EXPECT_THAT(read("r.xml"), HasSubstr(R"(name="mod" time="0"><skipped)"));
  EXPECT_EQ(check(lacking + " --require mod").status, 1);
  EXPECT_EQ(check(lacking + " --require all").status, 1);
  EXPECT_EQ(check(lacking + " --require mul").status, 0);
}

TEST_F(NoFalseGreen, ASavedCaseThatCannotBeReplayedIsNoPass) {
  write_subject(kAnswer);
  write("saved/a.imp",
        "// impcheck case, format 1\n// property: semantics.interpreter\n"
        "// model: --ints nat --unset zero --division floor\n// store:\nskip\n// end of case\n");
  EXPECT_EQ(check(std::string(kSubject) + "--corpus saved").status, 3);
  EXPECT_EQ(sh("cp corpus/regressions/erratum-misprinted-loop-rule.imp saved/a.imp").status, 0);
  EXPECT_EQ(check(std::string(kSubject) + "--corpus saved").status, 3);
  EXPECT_EQ(check(std::string(kSubject) + "--corpus saved --property 'semantics.*'").status, 0);
}

TEST_F(NoFalseGreen, AFewCasesAgainstTheClockAreNoPass) {
  write_subject(std::string("time.sleep(0.3); ") + kAnswer);
  EXPECT_EQ(sh(std::string("impcheck check --time 1s --jobs 1 ") + kSubject).status, 3);
}

TEST_F(NoFalseGreen, AnOldReportNeverSurvivesANewRun) {
  const std::string pass =
      "impcheck check --property dce.optimiser --cases 5 --report r.json >/dev/null; ";
  for (const char* signal : {"KILL", "HUP", "SEGV"}) {
    const Finished run = sh(pass + "impcheck check --json --report r.json --subject 'kill -" +
                            signal + " $PPID; sleep 9'");
    EXPECT_EQ(parse_json(read("r.json"))["complete"], false) << signal;
    EXPECT_EQ(run.out.find("\"error\"") == std::string::npos, signal == std::string("KILL"))
        << signal;
  }
  EXPECT_EQ(sh(pass + "impcheck check --report r.json --typo").status, 2);
  EXPECT_EQ(parse_json(read("r.json"))["complete"], false);
  EXPECT_EQ(sh("impcheck merge r.json").status, 2);
}

TEST_F(NoFalseGreen, ACampaignRefusesTheDirectoryOfAnother) {
  const std::string campaign = "HOME=$PWD examples/campaign/parallel.sh camp 2 ";
  const std::string flags = " --cases 50 --property dce.terminating";
  EXPECT_THAT(sh(campaign + "7 --csaes 50").err, HasSubstr("--csaes"));
  EXPECT_EQ(sh(campaign + "7" + flags).status, 0);
  EXPECT_EQ(sh(campaign + "8 --fault dce.misprinted_loop_rule" + flags).status, 2);
}

TEST_F(NoFalseGreen, SlurmJobsKeepTheCallersDirectory) {
  write("bin/sbatch", R"sh(#!/bin/bash
[[ $* != *--chdir* ]] || exit 9
[[ $* == *--array* ]] || exec sh -c "${!#}"
for i in 1 2; do SLURM_ARRAY_TASK_ID=$i sh -c "${!#}" >&2; done; echo 1)sh");
  write("camp/shard-3.json", "stale");
  EXPECT_EQ(sh("chmod +x bin/sbatch; PATH=$PWD/bin:$PATH examples/campaign/slurm.sh camp 2 7 "
               "corpus/programs/division.imp --cases 9 --property dce.optimiser")
                .status,
            0);
}

TEST_F(NoFalseGreen, ARetriedJobIsNotComparedWithItself) {
  write_times("a.json", 100, R"("skipped":0.0,)");
  write_times("b.json", 200);
  write_times("retry.json", 201);
  const std::string track = "impcheck track --history h --baseline previous ";
  EXPECT_THAT(sh(track + "a.json --commit a --threshold 0.9").out, HasSubstr("threshold: 90%"));
  EXPECT_EQ(sh(track + "b.json --commit b").status, 1);
  EXPECT_EQ(sh(track + "retry.json --commit b").status, 1);
}

TEST_F(NoFalseGreen, PrintedValuesAreObserved) {
  const auto status = [&](const char* a, const char* b) {
    write("a.imp", a);
    write("b.imp", b);
    return sh("impcheck equiv a.imp b.imp --cases 50").status;
  };
  EXPECT_EQ(status("print 1", "print 2"), 1);
  EXPECT_EQ(status("print x; print y", "print y; print x"), 1);
  EXPECT_EQ(status("print 1; x := 1 / 0", "x := 1 / 0"), 1);
  EXPECT_EQ(
      status("if 7 * x + 3 * y = 1234567 and x - y = 11111 + 10 * z then print 0 end", "skip"), 1);
  EXPECT_EQ(status("if x > 0 then print x + x else print 2 * x end", "print x * 2"), 0);
}

TEST_F(NoFalseGreen, SlowALateLineIsBlamedOnTheCaseThatDrewIt) {
  write_subject(std::string(kAnswer) + R"(
    if "%" in request["text"]:
        time.sleep(0.02)
        print('{"gave_up": true}', flush=True))");
  const Json found =
      check(std::string(kSubject) + "--jobs 1 --json").json()["properties"][0]["counterexample"];
  EXPECT_THAT(found.value("text", ""), HasSubstr("%"));
}

TEST_F(NoFalseGreen, AReportThatIsNotWrittenIsAnErrorAndALogIsKept) {
  const std::string command = "impcheck check --property dce.optimiser --cases 5 ";
  const Json report = sh(command + "--report /dev/full --junit r.xml --json").json();
  EXPECT_TRUE(report.contains("error"));
  EXPECT_NE(report["status"], "pass");
  EXPECT_THAT(read("r.xml"), HasSubstr("incomplete"));
  EXPECT_THAT(sh("echo first >log; " + command + "--markdown /dev/stdout >>log; cat log").out,
              testing::AllOf(testing::StartsWith("first\n"), HasSubstr("## impcheck: pass")));
  EXPECT_THAT(
      sh("echo first >log; " + command + "--markdown /dev/fd/3 3>>log >/dev/null; cat log").out,
      testing::AllOf(testing::StartsWith("first\n"), HasSubstr("## impcheck: pass")));
}

TEST_F(NoFalseGreen, RunningOutOfMemoryIsNoCounterexample) {
  if (sh("ulimit -v 4000000; impcheck --version").status != 0)
    GTEST_SKIP() << "sanitizers need more address space";
  for (const char* limit : {"700000", "200000"}) {
    const Finished run = sh(std::string("ulimit -v ") + limit +
                            "; timeout -s KILL 600 impcheck check --seed 1 --cases 200 --jobs 8");
    EXPECT_THAT(run.status, testing::AnyOf(0, 3)) << run.out << run.err;
  }
}

TEST_F(NoFalseGreen, NoSolverOutlivesVerify) {
  write("hard.imp", "skip { x * x * x + y * y * y + z * z * z != 33 }");
  EXPECT_EQ(sh(R"sh(impcheck verify hard.imp & parent=$!
    until child=$(pgrep -P $parent) || ! kill -0 $parent; do :; done
    kill -STOP $child; kill -TERM $parent; wait $parent
    timeout 20 sh -c "while grep -qs '^State:.[TRS]' /proc/$child/status; do :; done")sh")
                .status,
            0);
}

TEST_F(NoFalseGreen, ExportsWithExoticNamesAreReadByBothSolvers) {
  if (!has_program("cvc5")) GTEST_SKIP() << "cvc5 is not installed";
  write("p.imp", "{ x' > 0 and größe = 1 } let := x' + größe; 变量 := let / 2 { 变量 >= 1 }");
  for (const char* ints : {"z", "nat"}) {
    EXPECT_EQ(sh(std::string("impcheck verify p.imp --smtlib --ints ") + ints +
                 " >p.smt2; z3 p.smt2; cvc5 p.smt2")
                  .out,
              "unsat\nunsat\n");
  }
}

TEST_F(NoFalseGreen, AnEmptyTemplateIsRefused) {
  write("empty", "# nothing\n");
  EXPECT_THAT(sh("echo skip | impcheck fmt - --to empty").err, HasSubstr("the template is empty"));
}

}  // namespace
}  // namespace imp
