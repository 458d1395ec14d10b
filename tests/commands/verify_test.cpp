#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <z3++.h>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

class VerifyCommand : public ShellTest {
 protected:
  [[nodiscard]] Finished verify(std::string_view program, const std::string& flags = "") const {
    return sh("impcheck verify - " + flags, program);
  }
  /// The store that refutes, as JSON text.
  [[nodiscard]] std::string refuting(std::string_view program,
                                     const std::string& flags = "") const {
    const Finished result = verify(program, flags + " --json");
    EXPECT_EQ(result.status, 1) << result.out << result.err;
    EXPECT_EQ(result.json()["verdict"], "refuted");
    return result.json()["store"].dump();
  }
};

TEST_F(VerifyCommand, NeverRefutesAnAssertionThatIsTooLargeToEvaluate) {
  std::string product = "1";
  for (int i = 0; i < 40; ++i) product += " * " + std::string(10'000, '9');
  EXPECT_EQ(verify("skip { " + product + " > 0 }", "--cases 2 --json").json()["verdict"],
            "unproved");
}

TEST_F(VerifyCommand, SlowGivesThePapersProgramsTheirVerdicts) {
  for (const auto& [arguments, status] : std::vector<std::pair<std::string, int>>{
           {"division.imp", 0},
           {"division.imp --total --preset leroy09", 0},
           {"division.imp --ints checked32", 1},
           {"division-wrong.imp", 1},
           {"sum.imp --preset bertot", 0},
           {"sum-weak.imp", 3},
           {"sum-wrong.imp", 1},
           {"division-total.imp --total --preset lean", 0},
           {"division-total-wrong.imp --preset lean", 0},
           {"division-total-wrong.imp --total --preset lean", 1}}) {
    const Finished result = sh("impcheck verify corpus/programs/" + arguments);
    EXPECT_EQ(result.status, status) << arguments << '\n' << result.out << result.err;
  }
}

TEST_F(VerifyCommand, ListsEachConditionWithItsLineAndKind) {
  const Finished result = verify(
      "{ n >= 0 }\n"
      "while n > 0 invariant n >= 0 variant n do\n"
      "  y := 7 / n;\n"
      "  n := n - 1\n"
      "done\n"
      "{ n = 0 }\n",
      "--total --json");
  std::string conditions;
  for (const Json& c : result.json().value("conditions", Json()))
    conditions +=
        fmt::format("{} {} {}, ", c["line"].dump(), c.value("kind", ""), c.value("verdict", ""));
  EXPECT_EQ(conditions,
            "2 entry valid, 3 safety valid, 2 preserved valid, 2 variant valid, 6 exit valid, ");
}

TEST_F(VerifyCommand, ATriplePromisesNotToGoWrong) {
  EXPECT_EQ(refuting("{ true } y := 7 / x { true }"), R"({"x":"0","y":"0"})");
  EXPECT_EQ(refuting("{ true } x := x + 1 { true }", "--ints checked8"), R"({"x":"127"})");
  EXPECT_EQ(refuting("{ true } y := x { true }", "--unset read-error"), R"({"y":"0"})");
  EXPECT_THAT(verify("x := 1;\ny := 7 % z").out, HasSubstr("wrong at line 2: division-by-zero"));
}

TEST_F(VerifyCommand, PrintsTheCommandThatRepeatsARefutation) {
  write("my program.imp", "y := 7 / (x - 3)");
  const Finished run = sh("impcheck verify 'my program.imp' --ints nat | tail -n 1 | bash");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out + run.err, HasSubstr("division-by-zero"));
}

TEST_F(VerifyCommand, SlowFindsStoresThatSamplingWouldMiss) {
  EXPECT_EQ(refuting("x := 3 * x + 1; i := 0; while i < n do i := i + 1; x := x + 2 done "
                     "{ x != 220553 or i != 5 }"),
            R"({"i":"0","n":"5","x":"73514"})");
}

TEST_F(VerifyCommand, SlowFollowsLongRuns) {
  EXPECT_EQ(refuting("x := 0; while x < 300000 do x := x + 1 done { x = 5 }"), R"({"x":"0"})");
}

TEST_F(VerifyCommand, AFalseAssertionRefutes) {
  const Finished result = verify("{ x > 0 }\nx := x - 1;\nassert x > 0;\nskip");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("from {x = 1} reaches line 3 in {x = 0}"));
}

TEST_F(VerifyCommand, SlowTrustsAnAssumptionAndKeepsWhatCameBefore) {
  EXPECT_EQ(verify("y := 1; assume x > 0; y := y + x { y > 1 }").status, 0);
  EXPECT_EQ(verify("y := 1; assume x > 0; y := y + x { y > 1 }", "--infer").status, 0);
  EXPECT_EQ(refuting("assume x > 6; assert x > 7"), R"({"x":"7"})");
  EXPECT_EQ(refuting("assert x != 0; assume false"), R"({"x":"0"})");
  EXPECT_EQ(verify("assume x > 0; while y < 0 do y := y + 1 done { x > 0 }").status, 3);
  EXPECT_EQ(sh("impcheck fmt -", "if (y > 0) { assume(x > 0) }").out,
            "if y > 0 then\n  assume x > 0\nelse\n  skip\nend\n");
  EXPECT_EQ(sh("impcheck run -", "assume := 1; assume false").status, 0);
}

TEST_F(VerifyCommand, DivergenceRefutesOnlyATotalTriple) {
  const std::string program = "y := 2 * x; while y = 147028 variant 0 do skip done";
  EXPECT_EQ(verify(program).status, 0);
  EXPECT_EQ(refuting(program, "--total"), R"({"x":"73514","y":"0"})");
}

TEST_F(VerifyCommand, SaysWhichAnnotationIsAtFault) {
  const auto reasons = [&](std::string_view clauses, const std::string& flags = "") {
    const Finished result = verify(
        fmt::format("x := 0;\nwhile x < 50 {} do x := x + 1 done\n{{ x = 50 }}", clauses), flags);
    EXPECT_EQ(result.status, 3);
    return result.out;
  };
  EXPECT_THAT(reasons("invariant x >= 0"),
              HasSubstr("the invariant at line 2 is too weak for the postcondition"));
  EXPECT_THAT(reasons("invariant x < 50"), HasSubstr("the invariant at line 2 is false"));
  EXPECT_THAT(reasons(""), HasSubstr("try --infer"));
  EXPECT_THAT(reasons("invariant x <= 50", "--total"), HasSubstr("line 2 has no variant"));
}

TEST_F(VerifyCommand, InfersIntervals) {
  const std::string program = "{ true } x := 0; while x < 50 do x := x + 1 done { x = 50 }";
  for (const char* ints : {"z", "nat", "wrap8", "checked8"})
    EXPECT_EQ(verify(program, fmt::format("--infer --ints {}", ints)).status, 0) << ints;
  EXPECT_EQ(verify("{ n > 3 } while x < 9 do x := x + 1 done { n > 3 }", "--infer").status, 0);
  EXPECT_EQ(verify("x := 0; while x < 50 do x := x + 2 done { x = 51 }", "--infer").status, 1);
}

TEST_F(VerifyCommand, SaysWhenThePreconditionIsEmpty) {
  const Finished result = verify("{ x < x } skip { false }");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr("no store satisfies the precondition"));
}

TEST_F(VerifyCommand, DecidesFortyConditionalsInARow) {
  std::string program = "x := 0; y := 0; ";
  for (int i = 0; i < 40; ++i)
    program += fmt::format("if c{} > 0 then x := x + 1 else y := y + 1 end; ", i);
  EXPECT_EQ(verify(program + "skip { x + y = 40 and x <= 40 }").status, 0);
  EXPECT_EQ(verify(program + "skip { x < 40 }").status, 1);
}

TEST_F(VerifyCommand, SurvivesRepeatedSquaring) {
  std::string program;
  for (int i = 0; i < 40; ++i) program += "x := x * x; ";
  EXPECT_EQ(verify(program + "skip { x >= 0 }").status, 0);
  EXPECT_EQ(verify("x := 2; " + program + "skip { x > 0 }").status, 0);
}

TEST_F(VerifyCommand, SlowWatchesALongRunForTheAssumptionThatItBreaks) {
  const std::string count = "i := 0; while i < 40000 do i := i + 1 done; ";
  EXPECT_EQ(verify(count + "assume i != 40000 { false }", "--cases 1").status, 3);
  EXPECT_EQ(refuting(count + "assume i = 40000 { false }", "--cases 1"), R"({"i":"0"})");
}

TEST_F(VerifyCommand, ExportsClausesThatHaveASolutionIfTheTripleHolds) {
  const auto answer = [&](const std::string& program, const std::string& flags = "") {
    return verify(program, "--horn " + flags + " | z3 -in rlimit=10000000").out;
  };
  const std::string count = "i := 0; while i < n do i := i + 1 done";
  EXPECT_EQ(answer("{ n >= 0 } " + count + " { i = n }"), "sat\n");
  EXPECT_EQ(answer(count + " { i = n }"), "unsat\n");
  EXPECT_EQ(answer(count + " { i = n }", "--ints nat"), "sat\n");
  EXPECT_EQ(answer("{ n = 3 } " + count + "; while i > 0 do i := i - 2 done { i = 0 }"), "unsat\n");
  EXPECT_EQ(answer("{ n = 2 } " + count + "; while i > 0 do i := i - 2 done { i = 0 }"), "sat\n");
  EXPECT_EQ(answer("{ n = 126 } while n > 0 do n := n + 1 done { false }", "--ints wrap8"),
            "unsat\n");
  EXPECT_EQ(answer("assert false"), "unsat\n");
}

TEST_F(VerifyCommand, ShowsOnlyTheProgramsVariablesWhereAVariantDoesNotFall) {
  const Finished result = verify(
      "while x > 0 variant x do while y > z variant y - z do x := x + 0; y := y - 1 done; x := x - "
      "1 done { false }",
      "--total --json");
  ASSERT_EQ(result.status, 1);
  const Json conditions = result.json()["conditions"];
  const auto is_invalid = [](const Json& condition) { return condition["verdict"] == "invalid"; };
  const auto condition = std::ranges::find_if(conditions, is_invalid);
  ASSERT_NE(condition, conditions.end());
  EXPECT_EQ((*condition)["kind"], "variant");
  EXPECT_THAT((*condition)["state"].dump(),
              testing::MatchesRegex(R"(\{("[xyz]":"-?[0-9]+",?)+\})"));
}

TEST_F(VerifyCommand, ExportsConditionsThatASolverReads) {
  const auto answers = [&](const std::string& arguments) {
    const Finished result = sh("impcheck verify --smtlib corpus/programs/" + arguments);
    const z3::context z3;
    return std::string(Z3_eval_smtlib2_string(z3, result.out.c_str()));
  };
  EXPECT_EQ(answers("sum.imp"), "unsat\nunsat\nunsat\n");
  EXPECT_EQ(answers("sum-weak.imp --ints wrap8"), "unsat\nunsat\nsat\n");
}

}  // namespace
}  // namespace imp
