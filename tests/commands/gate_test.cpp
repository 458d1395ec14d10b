// `equiv` and `verify` as a gate: folders, reports, machine integers and late differences.
#include <string>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

class ProofGate : public ShellTest {
 protected:
  ProofGate() {
    EXPECT_EQ(sh("mkdir -p old/sub new/sub").status, 0);
    write("old/a.imp", "y := x + x");
    write("new/a.imp", "y := 2 * x");
    write("old/sub/b.c", "int f(int x) { return x < 0 ? -x : x; }");
    write("new/sub/b.c", "int f(int y) { if (y > 0) return y; return -y; }");
    write("new/README", "Not a program.");
  }

  [[nodiscard]] Finished equiv(const std::string& a, const std::string& b,
                               const std::string& flags) const {
    write("a.imp", a);
    write("b.imp", b);
    return sh("impcheck equiv a.imp b.imp " + flags);
  }
};

TEST_F(ProofGate, FoldersArePairedByNameAndReportedAsACheckIs) {
  const Finished run =
      sh("impcheck equiv old new --require-proof --junit r.xml --markdown r.md --html r.html "
         "--report r.json");
  EXPECT_EQ(run.status, 0) << run.out << run.err;
  EXPECT_THAT(run.out, HasSubstr("README"));
  EXPECT_EQ(sh("xmllint --noout r.xml").status, 0);
  EXPECT_THAT(read("r.md"), HasSubstr("| sub/b.c | proved"));
  EXPECT_EQ(Json::parse(read("r.json"))["properties"][1]["verdict"], "proved");

  write("new/a.imp", "y := 3 * x");
  EXPECT_EQ(sh("impcheck equiv old new --junit r.xml --html r.html --report r.json").status, 1);
  EXPECT_THAT(read("r.xml"), HasSubstr("they differ in y"));
  EXPECT_THAT(read("r.html"), HasSubstr("they differ in y"));
  EXPECT_EQ(sh("impcheck merge r.json").status, 1);
}

TEST_F(ProofGate, NothingThatWasNotComparedPasses) {
  write("new/extra.imp", "skip");
  const Finished alone = sh("impcheck equiv old new");
  EXPECT_EQ(alone.status, 3);
  EXPECT_THAT(alone.out, HasSubstr("extra.imp: it has no partner in old"));
  write("old/extra.imp", "x := ");
  EXPECT_EQ(sh("impcheck equiv old new --report r.json").status, 2);
  EXPECT_EQ(Json::parse(read("r.json"))["status"], "inconclusive");
  EXPECT_EQ(sh("mkdir e f && impcheck equiv e f").status, 2);
  EXPECT_EQ(sh("impcheck equiv old new/a.imp").status, 2);
}

TEST_F(ProofGate, VerifyTakesManyFiles) {
  write("good.imp", "{ x > 0 } y := x { y > 0 }");
  write("bad.imp", "y := x { y > 0 }");
  EXPECT_EQ(sh("impcheck verify good.imp good.imp --time 10m").status, 0);
  const Finished run = sh("impcheck verify good.imp bad.imp --json");
  EXPECT_EQ(run.status, 1);
  EXPECT_EQ(run.json()["properties"][1]["verdict"], "refuted");
}

TEST_F(ProofGate, SlowOnlyAProofPassesWhereOneIsRequired) {
  const std::string command =
      "cd corpus/pairs/nonlinear/nested-interchange; impcheck equiv a.imp b.imp $(cat flags) "
      "--cases "
      "200";
  EXPECT_EQ(sh(command).status, 0);
  EXPECT_EQ(sh(command + " --require-proof").status, 3);
}

TEST_F(ProofGate, AnEquationOverTheIntegersIsProvedOfWords) {
  EXPECT_EQ(equiv("i := 0; x := 0; while i < n do x := x + (5 * i + c); i := i + 1 done",
                  "i := 0; x := 0; j := c; while i < n do x := x + j; j := j + 5; i := i + 1 done",
                  "--observe x --ints wrap32 --require-proof")
                .status,
            0);
}

TEST_F(ProofGate, SlowWhatIsEqualOnlyOfIntegersIsNotProvedOfWords) {
  // The sum overflows only after 30,000 turns.
  const std::string loop = "i := 0; s := 0; while i < n do s := s + 70000; i := i + 1 done; ";
  EXPECT_EQ(
      equiv(loop + "if s >= 0 then r := 1 else r := 0 end", loop + "r := 1", "--require-proof")
          .status,
      0);
  EXPECT_EQ(sh("impcheck equiv a.imp b.imp --ints wrap32").status, 1);
}

TEST_F(ProofGate, ARefinementMayDoAnythingWhereTheFirstGoesWrong) {
  const std::string loop = "while i < n do s := s + x * 2 / 2; i := i + 1 done";
  const std::string better = "while i < n do s := s + x; i := i + 1 done";
  EXPECT_EQ(equiv(loop, better, "--ints checked32").status, 1);
  EXPECT_EQ(equiv(loop, better, "--ints checked32 --refine --require-proof").status, 0);
  EXPECT_EQ(equiv(better, loop, "--ints checked32 --refine").status, 1);
  EXPECT_THAT(equiv("x := 1 / 0", "x := 1", "--refine").err,
              HasSubstr("went wrong from every store"));
}

TEST_F(ProofGate, SlowADifferenceAfterAMillionTurnsIsFound) {
  const std::string start = "h := 0; i := 0; k := 0; while i < n do h := h * 31 + k; i := i + 1; ";
  EXPECT_EQ(equiv(start + "k := (k + 1) % 1000000 done", start + "k := k + 1 done",
                  "--observe h --ints wrap32")
                .status,
            1);
}

TEST_F(ProofGate, SlowAnAssertionAfterAVeryLongLoopIsRefuted) {
  EXPECT_EQ(
      sh("impcheck verify -", "x := 0; while x < 268435455 do x := x + 2 done; assert x % 2 != 0")
          .status,
      1);
}

TEST_F(ProofGate, AProofThatSaysNothingIsWarnedOf) {
  EXPECT_THAT(sh("impcheck verify -", "x := 1").err, HasSubstr("makes no claim"));
  EXPECT_THAT(sh("impcheck verify - --ints wrap32", "{ x <= 4294967295 } skip { x < 0 }").err,
              HasSubstr("wraps to -1"));
  EXPECT_EQ(sh("impcheck verify -", "x := 1 { x = 1 }").err, "");
}

TEST_F(ProofGate, ConditionsGrowLinearlyWithAssertionsInBranches) {
  std::string text;
  for (int i = 0; i < 120; ++i)
    text += "if a = " + std::to_string(i) + " then assert a >= 0 end;\n";
  const Finished run = sh("impcheck verify - --json", text);
  EXPECT_EQ(run.status, 0);
  EXPECT_LT(run.json()["conditions"].size(), 8 * 120U);
  EXPECT_EQ(sh("impcheck verify -", "x := 1; " + text + "assert a != 2").status, 1);
}

}  // namespace
}  // namespace imp
