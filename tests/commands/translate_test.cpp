// The commands that turn a program into text: compile, dce and fmt.

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using CompileCommand = ShellTest;
using DceCommand = ShellTest;
using FmtCommand = ShellTest;

TEST_F(CompileCommand, PrintsOneInstructionALine) {
  EXPECT_EQ(sh("impcheck compile -", "x := -1").out, "const -1\nsetvar x\nhalt\n");
  EXPECT_EQ(sh("impcheck compile - --json", "x := y").out, R"({"code":["var y","setvar x","halt"]})"
                                                           "\n");
}

TEST_F(DceCommand, GivesTheProgramAndWhatIsLiveBefore) {
  const Json result = sh("impcheck dce - --live x --json", "y := 1; x := z").json();
  EXPECT_EQ(result["text"], "skip; x := z");
  EXPECT_EQ(result["program"].dump(), R"(["seq",["skip"],[":=","x",["var","z"]]])");
  EXPECT_EQ(result["live_before"].dump(), R"(["z"])");
}

TEST_F(DceCommand, PrintsAProgramThatRuns) {
  EXPECT_EQ(
      sh("impcheck dce corpus/programs/division.imp --live r | impcheck run - --set a=30,b=7").out,
      "a = 30\nb = 7\nr = 2\n");
}

TEST_F(DceCommand, NeedsToBeToldWhatIsLive) {
  EXPECT_EQ(sh("impcheck dce - --live ''", "x := 1").out, "// live before: {}\nskip\n");
  EXPECT_EQ(sh("impcheck dce -", "x := 1").status, 2);
  EXPECT_THAT(sh("impcheck dce - --live X", "x := 1").err, testing::HasSubstr("never names 'X'"));
}

TEST_F(FmtCommand, ConvertsAndKeepsComments) {
  const std::string text = "(* count *) WHILE X <> 3 DO X ::= X + 1 (* up *) END";
  EXPECT_EQ(sh("impcheck fmt -", text).out,
            "// count\nwhile X != 3 do\n  X := X + 1  // up\ndone\n");
  EXPECT_EQ(sh("impcheck fmt - --to c", text).out,
            "// count\nwhile (X != 3) {\n  X = X + 1;  // up\n}\n");
}

TEST_F(FmtCommand, PrintsWithATemplateFile) {
  write("let.syntax", "assign = LET $name = $value\n");
  EXPECT_EQ(sh("impcheck fmt - --to let.syntax", "x := 1").out, "LET x = 1\n");
}

TEST_F(FmtCommand, GivesTheTree) {
  EXPECT_EQ(sh("impcheck fmt - --json", "while true inv x<1 do skip od").json()["program"].dump(),
            R"(["while",["true"],["skip"],["<",["var","x"],["num","1"]]])");
}

}  // namespace
}  // namespace imp
