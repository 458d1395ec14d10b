#include <string>
#include <string_view>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

class EquivCommand : public ShellTest {
 protected:
  [[nodiscard]] Finished equiv(std::string_view a, std::string_view b,
                               const std::string& flags = "") const {
    write("a.imp", a);
    write("b.imp", b);
    return sh("impcheck equiv a.imp b.imp --cases 300 " + flags);
  }
  /// The exit status, the verdict, and the store if there is one.
  [[nodiscard]] std::string verdict(std::string_view a, std::string_view b,
                                    const std::string& flags = "") const {
    const Finished result = equiv(a, b, flags + " --json");
    const Json report = result.json();
    return std::to_string(result.status) + " " + report.value("verdict", "") +
           (report["store"].is_null() ? "" : " " + report["store"].dump());
  }
};

TEST_F(EquivCommand, DecidesProgramsWithoutLoopsInTheirModel) {
  EXPECT_EQ(verdict("x := x * 2 / 2", "skip"), "0 proved");
  EXPECT_EQ(verdict("x := x * 2 / 2", "skip", "--ints wrap8"), R"(1 differ {"x":"64"})");
  EXPECT_EQ(verdict("x := x - 1 + 1", "skip", "--ints nat"), R"(1 differ {"x":"0"})");
  EXPECT_EQ(verdict("x := x + 1 - 1", "skip", "--ints checked8"), R"(1 differ {"x":"127"})");
}

TEST_F(EquivCommand, ComparesOnlyWhatIsObserved) {
  const char* const with_temporary = "t := x; x := y; y := t";
  const char* const without = "x := x + y; y := x - y; x := x - y";
  EXPECT_EQ(verdict(with_temporary, without, "--observe x,y"), "0 proved");
  EXPECT_THAT(equiv(with_temporary, without).out, testing::HasSubstr("they differ in t"));
}

TEST_F(EquivCommand, SlowWaitsForWhatALongRunPrints) {
  const char* const slow = "i := 0; while i < 9000 do i := i + 1 done; print 1";
  const char* const quick = "i := 9000; print 1";
  EXPECT_EQ(equiv(slow, quick).status, 0);
  EXPECT_EQ(equiv(quick, slow).status, 0);
  const std::string then_wrong = "; i := 1 / 0";
  EXPECT_EQ(equiv(slow + then_wrong, quick + then_wrong).status, 0);
}

TEST_F(EquivCommand, GoingWrongIsAnOutcome) {
  EXPECT_EQ(verdict("x := 0 * (1 / x)", "x := 0", "--observe ''"), R"(1 differ {"x":"0"})");
  EXPECT_EQ(verdict("x := 1; x := 1 / 0", "x := 2; x := 1 % 0"), "0 proved");
}

TEST_F(EquivCommand, AProofCoversUnsetVariables) {
  EXPECT_EQ(verdict("x := x", "skip"), "0 proved");
  EXPECT_EQ(verdict("x := x", "skip", "--unset read-error"), "1 differ {}");
  EXPECT_EQ(verdict("{ x > 0 } x := x", "skip", "--unset read-error"), "0 proved");
  EXPECT_EQ(verdict("y := x + 7; if y = 73521 then z := z end", "y := x + 7", "--unset error"),
            R"(1 differ {"x":"73514","y":"0"})");
}

TEST_F(EquivCommand, KeepsToBothPreconditions) {
  EXPECT_EQ(verdict("{ x >= 0 } y := x % 5", "{ x < 5 } y := x"), "0 proved");
  EXPECT_EQ(verdict("{ x > 9 } y := x % 5", "{ x < 5 } y := x"), "3 inconclusive");
}

TEST_F(EquivCommand, KeepsToTheAssumptionsOfBoth) {
  EXPECT_EQ(verdict("assume x >= 0; y := x % 5", "y := x; assume y < 5"), "0 proved");
  EXPECT_EQ(verdict("assume x >= 0; y := x % 5", "y := x; assume y < 6"),
            R"(1 differ {"x":"5","y":"0"})");
  EXPECT_EQ(verdict("assume x > 9; y := 1", "assume x < 5; y := 2"), "3 inconclusive");
}

TEST_F(EquivCommand, FindsANeedleBehindALoop) {
  const std::string loop = "y := 3 * x; i := 0; while i < n do y := y + 1; i := i + 1 done";
  EXPECT_EQ(verdict(loop, loop + "; if y = 220545 and i = 3 then y := 0 end"),
            R"(1 differ {"i":"0","n":"3","x":"73514","y":"0"})");
}

TEST_F(EquivCommand, DoesNotCallALoopProvedThatItCannotShowToEnd) {
  EXPECT_EQ(
      verdict("{ x > 0 } while x != 1 do if x % 2 = 0 then x := x / 2 else x := 3 * x + 1 end done",
              "x := 1"),
      "0 no-difference-found");
}

TEST_F(EquivCommand, ProvesALoopEqualToItsClosedForm) {
  const char* const loop = "while x > 0 do x := x - 1 done";
  EXPECT_EQ(verdict(loop, "if x > 0 then x := 0 end"), "0 proved");
  EXPECT_EQ(verdict(loop, "{ x < 12 } if x > 0 then x := 0 end"), "0 proved");
}

TEST_F(EquivCommand, ARepeatedConfigurationDiffersFromAnEnd) {
  EXPECT_EQ(verdict("y := x + 7; while y = 73521 do skip done", "y := x + 7"),
            R"(1 differ {"x":"73514","y":"0"})");
}

TEST_F(EquivCommand, ComparesTheLateOutputOfRunsThatNeverEnd) {
  const std::string delay = "i := 0; while i < 5000 do i := i + 1 done; ";
  EXPECT_THAT(verdict(delay + "print 1; while true do skip done",
                      delay + "print 2; while true do skip done"),
              testing::StartsWith("1 differ"));
}

TEST_F(EquivCommand, SlowARunThatMayNeverEndIsNoPass) {
  EXPECT_EQ(verdict("while x != 0 do x := x - 1 done", "x := 0"), R"(3 inconclusive {"x":"-1"})");
  EXPECT_EQ(verdict("while true do x := x + 1 done", "while true do x := x + 2 done"), "0 proved");
}

TEST_F(EquivCommand, SlowTooFewDecidedRunsAreNoPass) {
  // Only the size of x ends these runs, and whether the two print alike takes no linear invariant.
  const Finished endless = equiv("x := 3; while true do x := x * x; print x % 2 done",
                                 "x := 3; while true do x := x * x * x; print x % 3 + 1 done");
  EXPECT_EQ(endless.status, 3);
  EXPECT_THAT(endless.out,
              testing::ContainsRegex("the runs from [0-9]+ of [0-9]+ stores outlast their budget"));
  // No square ends in 99, and the number is too long for Z3 to say so.
  const Finished none = equiv("{ x * x = " + std::string(11'000, '9') + " } y := 1", "y := 2");
  EXPECT_EQ(none.status, 3);
  EXPECT_THAT(none.out, testing::HasSubstr("no store was found"));
}

TEST_F(EquivCommand, ShowsWhatEachProgramPrints) {
  EXPECT_THAT(equiv("print 1; print 1 / 0", "skip").out,
              testing::AllOf(testing::HasSubstr("1, no value"), testing::HasSubstr("nothing")));
}

TEST_F(EquivCommand, GatesDeadCodeElimination) {
  const Finished result =
      sh("p=corpus/programs/division.imp; impcheck dce $p --live r | "
         "impcheck equiv $p - --observe q");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, testing::HasSubstr("they differ in q"));
}

TEST_F(EquivCommand, RefusesAVariableThatNeitherProgramHas) {
  const Finished result = equiv("total := 1", "total := 2", "--observe totl");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, testing::HasSubstr("'totl'; they have {total}"));
}

}  // namespace
}  // namespace imp
