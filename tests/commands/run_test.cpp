#include <algorithm>
#include <map>
#include <string>
#include <string_view>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

class RunCommand : public ShellTest {
 protected:
  void expect_end(const std::string& flags, std::string_view text, int status,
                  std::string_view outcome, std::string_view reason) const {
    const Finished run = sh("impcheck run - --json " + flags, text);
    EXPECT_EQ(run.status, status) << text << run.err;
    EXPECT_EQ(run.json()["outcome"], outcome) << text;
    EXPECT_EQ(run.json()["reason"], reason) << text;
  }
};

TEST_F(RunCommand, GivesTheFinalStoreWithEachEngine) {
  for (const std::string engine :
       {"big-step", "small-step", "fuel", "denotational", "vm", "fast-vm", "native"}) {
    const Finished run =
        sh("impcheck run corpus/programs/division.imp --set a=30 --set b=7 --engine " + engine);
    EXPECT_EQ(run.status, 0) << engine;
    EXPECT_EQ(run.out, "a = 30\nb = 7\nq = 4\nr = 2\n") << engine;
  }
}

TEST_F(RunCommand, WritesValuesAsStringsAndCountsAsNumbers) {
  EXPECT_EQ(sh("impcheck run - --json --set y=-99999999999999999999 --set z=1", "x := y - 1").out,
            R"({"outcome":"terminates","store":{"x":"-100000000000000000000",)"
            R"("y":"-99999999999999999999","z":"1"},"reason":null,"steps":4})"
            "\n");
}

TEST_F(RunCommand, SaysWhyARunDoesNotTerminate) {
  expect_end("", "x := 1 / 0", 1, "wrong", "division-by-zero");
  expect_end("--ints checked8", "x := 127 + 1", 1, "wrong", "overflow");
  expect_end("--preset bertot", "x := 1", 1, "wrong", "unset-variable");
  expect_end("", "while true do skip done", 1, "diverges", "repeated-configuration");
  expect_end("--max-steps 100", "while true do x := x + 1 done", 3, "unknown", "out-of-steps");
  expect_end("--fuel 2", "skip; skip; skip", 3, "unknown", "out-of-fuel");
}

TEST_F(RunCommand, GivesDeclaredVariablesAValueInEveryModel) {
  EXPECT_EQ(sh("impcheck run - --unset error --set y=2", "int x, y; x = x + y;").out,
            "x = 2\ny = 2\n");
}

TEST_F(RunCommand, ShowsWhatIsPrintedUpToAnError) {
  const Finished run =
      sh("impcheck run -", "while true do x := x + 1; print x * x; y := 1 / (2 - x) done");
  EXPECT_THAT(run.out, testing::StartsWith("1\n4\ngoes wrong: division-by-zero"));
  EXPECT_EQ(sh("impcheck run - --json", "print 1; print -2").json()["printed"].dump(),
            R"(["1","-2"])");
  EXPECT_THAT(sh("impcheck run -", "while true do print 7 done").out,
              testing::MatchesRegex("(7\n)+diverges.*"));
}

TEST_F(RunCommand, ShowsStringsWithWhatIsPrinted) {
  constexpr std::string_view kProgram = R"imp(print "start"; a := 2; print("a is", a, a * a))imp";
  EXPECT_EQ(sh("impcheck run -", kProgram).out, "start\na is 2\n4\na = 2\n");
  EXPECT_EQ(sh("impcheck run - --json", kProgram).json()["printed"].dump(), R"(["2","4"])");
}

TEST_F(RunCommand, SaysWhereARunGoesWrong) {
  // Each of the three divisions would go wrong in the last store.
  constexpr std::string_view kProgram =
      "n := 2;\nwhile 1 < 6 / n do\n  n := n - 1;\n  q := 1 +\n    7 % n * 2\ndone;\nq := 1 / n";
  for (const std::string command :
       {"run", "run --engine big-step", "run --engine denotational", "run --engine vm", "derive"}) {
    const Json report = sh("impcheck " + command + " - --json", kProgram).json();
    EXPECT_EQ(report["line"], 5) << command;
    EXPECT_EQ(report["expression"], "7 % n") << command;
  }
  EXPECT_THAT(sh("impcheck run - --ints checked8", "a := 99\na *= 2").out,
              HasSubstr("on line 2: a * 2\n"));
  EXPECT_THAT(sh("impcheck run - --unset read-error", "a := 1\nif a > b then skip end").out,
              HasSubstr("on line 2: b\n"));
  EXPECT_THAT(sh("impcheck run - --unset error", "int a\nb := a").out,
              HasSubstr("on line 2: b := a\n"));
}

TEST_F(RunCommand, WarnsOnceOfEachFalseAssertion) {
  const Finished run =
      sh("impcheck run -", "while i < 5 do\n  assert i < 2;\n  assume i > 9;\n  i++\ndone");
  EXPECT_EQ(run.status, 0);
  EXPECT_EQ(run.out, "i = 5\n");
  EXPECT_EQ(
      run.err,
      "<stdin>:2:3: warning: this assertion is false, where i = 2\n    assert i < 2;\n    ^\n");
  EXPECT_THAT(sh("impcheck run -", "while i < 300000 do i++ done; assert i = 0").err,
              HasSubstr("where i = 300000"));
}

TEST_F(RunCommand, WarnsOfAMisspeltVariable) {
  constexpr std::string_view kProgram = "total := 1;\nx := totla + y + other";
  const Finished run = sh("impcheck run -", kProgram);
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(
      run.err,
      testing::StartsWith(
          "<stdin>:2:6: warning: 'totla' is read, but never given a value; did you mean 'total'?"));
  EXPECT_EQ(std::ranges::count(run.err, '^'), 1);
  EXPECT_EQ(sh("impcheck run - --set totla=1", kProgram).err, "");
}

TEST_F(RunCommand, TracesReductionsOrTransitions) {
  EXPECT_THAT(sh("impcheck run - --trace --engine small-step", "x := 1; y := 2").out,
              HasSubstr("1  red_assign       {x = 1, y = 0}  skip; y := 2\n"));
  EXPECT_THAT(sh("impcheck run - --trace", "x := 1").out,
              HasSubstr("pc 1    setvar x       [1]  {x = 0}\n"));
}

TEST_F(RunCommand, CannotBeMadeToExhaustTheMachine) {
  expect_end("", "x := 2; while true do x := x * x done", 3, "unknown", "value-too-large");
  expect_end("--fuel 1000000000000000000", "while true do skip done", 1, "diverges",
             "repeated-configuration");
  EXPECT_THAT(sh("impcheck run - --max-steps 100000 | tail -n 2",
                 "x := 1; while true do x := x + x; print x done")
                  .out,
              HasSubstr("the rest is left out"));
}

TEST_F(RunCommand, RefusesBadUsage) {
  for (const auto& [flags, cause] : std::map<std::string, std::string>{
           {"missing.imp", "cannot read missing.imp"},
           {"corpus", "cannot read corpus"},
           {"- --set x", "--set x: expected name=value"},
           {"- --set x=1.5", "expected an integer"},
           {"- --set x=-1 --ints nat", "no value of --ints nat"},
           {"- --engine jit", "--engine"},
           {"- --fuel -1", "--fuel"},
           {"- --fuel 3 --engine vm", "--fuel needs --engine fuel"},
           {"- --syntax cobol", "neither a template file nor a built-in syntax"}}) {
    const Finished run = sh("impcheck run " + flags, "skip");
    EXPECT_EQ(run.status, 2) << flags;
    EXPECT_THAT(run.err, HasSubstr(cause));
    EXPECT_EQ(run.out, "");
  }
}

TEST_F(RunCommand, ReportsASyntaxErrorAsJsonToo) {
  const Finished run = sh("impcheck run - --json", "x := ;");
  EXPECT_EQ(run.status, 2);
  EXPECT_EQ(run.err, "<stdin>:1:6: error: expected an expression, found ';'\n  x := ;\n       ^\n");
  EXPECT_EQ(run.json()["error"].get<std::string>() + "\n", run.err);
}

TEST_F(RunCommand, TakesTheSyntaxThatAnErrorNames) {
  const std::string command = "impcheck run corpus/dialects/error-two-readings.imp --syntax ";
  EXPECT_EQ(sh(command + "open-if").out, "a = 1\nb = 1\nn = 4\n");
  EXPECT_EQ(sh(command + "open-while").out, "a = 0\nb = 1\nn = 4\n");
}

using DeriveCommand = ShellTest;

TEST_F(DeriveCommand, NamesTheRuleAndThePremisesOfEachJudgement) {
  EXPECT_EQ(
      sh("impcheck derive corpus/programs/doubling.imp --set x=1").out,
      "   1. while 2 > x do x := x + x done, {x = 1} ⇒ {x = 2}   [exec_while_loop from 2, 3]\n"
      "   2.   x := x + x, {x = 1} ⇒ {x = 2}   [exec_assign]\n"
      "   3.   while 2 > x do x := x + x done, {x = 2} ⇒ {x = 2}   [exec_while_stop]\n");
}

TEST_F(DeriveCommand, ShowsDivergenceAsACycle) {
  const Finished derived = sh("impcheck derive corpus/programs/endless.imp");
  EXPECT_EQ(derived.status, 1);
  EXPECT_THAT(derived.out, HasSubstr("⇒ ∞   [execinf_while_loop from 2, 1 again]"));
}

TEST_F(DeriveCommand, EscapesLatex) {
  EXPECT_THAT(
      sh("impcheck derive - --latex", "a_b := 3 % 2").out,
      HasSubstr(R"(\UnaryInfC{$\texttt{a\_b := 3 \% 2},\ \texttt{\{a\_b = 0\}} \Rightarrow)"));
}

TEST_F(DeriveCommand, GivesUpOnALongRun) {
  const Finished derived = sh("impcheck derive -", "while x < 1000000000 do x := x + 1 done");
  EXPECT_EQ(derived.status, 3);
  EXPECT_THAT(derived.out, HasSubstr("--max-steps"));
  EXPECT_EQ(sh("impcheck derive - --max-steps 1000000000", "skip").status, 2);
}

}  // namespace
}  // namespace imp
