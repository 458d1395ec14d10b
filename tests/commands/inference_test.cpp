// `verify --infer`, and the proofs of loops in `equiv`.

#include <string>
#include <string_view>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

class Corpus : public ShellTest {
 protected:
  [[nodiscard]] std::string verdict_of(const std::string& arguments) const {
    return sh("impcheck " + arguments + " --json").json().value("verdict", "");
  }
};

TEST_F(Corpus, SlowLoopsAreProvedAndTheirTwinsRefuted) {
  for (const std::string name :
       {"linear/count-any-bound", "linear/parity-toggle", "linear/two-phase-rise-fall",
        "linear/nested-chunks", "nonlinear/product-peasant", "nonlinear/square-root-bisection",
        "nonlinear/sum-of-fourth-powers"}) {
    const std::string file = "corpus/loops/" + name;
    const Finished again =
        sh("set -o pipefail; impcheck verify --annotate " + file + ".imp | impcheck verify -");
    EXPECT_EQ(again.status, 0) << name << '\n' << again.out << again.err;
    EXPECT_EQ(verdict_of("verify --infer " + file + ".wrong.imp"), "refuted") << name;
  }
}

TEST_F(Corpus, SlowPairsAreProvedAndTheirTwinsDiffer) {
  for (const std::string name :
       {"linear/dead-code-division", "linear/unswitching", "linear/unrolling-guarded",
        "linear/fusion", "linear/nested-hoisting", "linear/code-motion-guarded",
        "nonlinear/reversed-sum"}) {
    const std::string compare =
        fmt::format("equiv $(cat {0}/flags 2>/dev/null) {0}/a.imp {0}/", "corpus/pairs/" + name);
    EXPECT_EQ(verdict_of(compare + "b.imp"), "proved") << name;
    EXPECT_EQ(verdict_of(compare + "wrong.imp"), "differ") << name;
  }
}

class Inferring : public ShellTest {
 protected:
  [[nodiscard]] Json infer(std::string_view program, const std::string& flags = "") const {
    return sh("impcheck verify - --infer --json --cases 300 " + flags, program).json();
  }

  [[nodiscard]] Json compare(const std::string& a, const std::string& b,
                             const std::string& flags = "") const {
    write("a.imp", a);
    write("b.imp", b);
    return sh("impcheck equiv a.imp b.imp --json --cases 300 " + flags).json();
  }
};

TEST_F(Inferring, ReportsOnlyWhatTheProofNeeds) {
  const char* const program =
      "{ n >= 0 } x := 0; y := 0;\nwhile x < n do x := x + 1; y := y + 2 done { x = n }";
  const Json report = infer(program, "--total");
  EXPECT_EQ(report["verdict"], "proved");
  EXPECT_EQ(
      report["invariants"],
      Json::parse(
          R"([{"line":2,"kind":"invariant","text":"x <= n"}, {"line":2,"kind":"variant","text":"n - x"}])"));
  EXPECT_EQ(infer(program, "--total"), report);
}

TEST_F(Inferring, KeepsWhatAnAssertOrALoopDoesNotAssign) {
  for (const char* program : {"v := u + 1; w := v + 1; assert v > u; assert w > u",
                              "if a < b then m := b else m := a end; while i < n do assert m >= b; "
                              "i := i + 1 done { m = a or m = b }"}) {
    const Json report = infer(program);
    EXPECT_EQ(report["verdict"], "proved") << program;
    EXPECT_EQ(sh("impcheck verify -", report.value("annotated", "")).status, 0) << program;
  }
}

TEST_F(Inferring, SlowDoesNotProveWhatOnlyShortRunsBearOut) {
  EXPECT_EQ(infer("i := 0; y := 0; while i < n do i := i + 1; if i = 1000000000000 then y := 1 end "
                  "done { y = 0 }")["verdict"],
            "unproved");
  EXPECT_EQ(infer("while x > 0 do if x != 1000000000000 - y then x := x - 1 end done",
                  "--total")["verdict"],
            "refuted");
}

TEST_F(Inferring, ProvesEquivalenceInEachKindOfModel) {
  for (const char* flags :
       {"--ints wrap8", "--ints nat", "--ints checked32", "--unset read-error"}) {
    EXPECT_EQ(compare("while i < n do s := s + i; print s; i := i + 1 done",
                      "while n > i do s := i + s; print s; i := 1 + i done", flags)["verdict"],
              "proved")
        << flags;
  }
}

TEST_F(Inferring, FusesLoopsThatHaveNoClosedForm) {
  EXPECT_EQ(
      compare("i := 0; while i < n do x := 2 * x + i; i := i + 1 done; i := 0; while i < n do y := "
              "3 * y - i; i := i + 1 done",
              "i := 0; while i < n do x := 2 * x + i; y := 3 * y - i; i := i + 1 done")["verdict"],
      "proved");
}

std::string counting(std::string_view in_turn) {
  return fmt::format("i := 0; s := 0; while i < n do s := s + 2; {} i := i + 1 done", in_turn);
}

TEST_F(Inferring, SlowFollowsACounterexampleToInductionToADeepDifference) {
  const Json report =
      compare(counting(""), counting("if s * 5 = 10 * 400000 then s := s + 1 end;"));
  EXPECT_EQ(report["verdict"], "differ");
  EXPECT_EQ(report["store"]["n"], "400000");
}

TEST_F(Inferring, SlowSaysWhenADifferenceIsTooDeepToConfirm) {
  for (const std::string& other : {counting("") + "; while s = 1000000000000 do skip done",
                                   counting("if s = 1000000000000 then print s end;")}) {
    const Json report = compare(counting(""), other);
    EXPECT_EQ(report["verdict"], "inconclusive") << other;
    EXPECT_THAT(report.value("reason", ""), testing::HasSubstr("too long to confirm")) << other;
  }
}

}  // namespace
}  // namespace imp
