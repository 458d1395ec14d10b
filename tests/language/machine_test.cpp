#include <map>
#include <string>
#include <string_view>

#include <gtest/gtest.h>

#include "src/support/text.hpp"
#include "tests/language/samples.hpp"

namespace imp {
namespace {

void expect_on_both_machines(std::string_view text, std::string_view expected) {
  Names names;
  const Code code = read_code(text, names);
  const Setting setting{{}, {.steps = 1'000'000}};
  const Store start(names.size(), Unset::zero);
  EXPECT_EQ(result_of(Machine().run(setting, code, start), names), expected) << text;
  EXPECT_EQ(result_of(run_fast(Translator(), setting, code, start), names), expected) << text;
}

std::string code_of(std::string_view text) {
  const Program program = parse(text);
  return joined(to_text(Compiler().compile_program(program.body()), program.names), "; ");
}

TEST(Machines, TakeTheSecondOperandFromTheTop) {
  expect_on_both_machines("const 7; const 2; sub; setvar x; const 7; const 2; div; setvar y; halt",
                          "{x = 5, y = 3}");
}

TEST(Machines, BranchOnEachComparison) {
  // What each does for 1 and 2, for 2 and 2, and for 3 and 2.
  const std::map<std::string, std::string> jumps = {{"beq", "010"}, {"bne", "101"}, {"blt", "100"},
                                                    {"ble", "110"}, {"bgt", "001"}, {"bge", "011"}};
  for (const auto& [mnemonic, taken] : jumps) {
    for (std::size_t i = 0; i < taken.size(); ++i) {
      expect_on_both_machines("const " + std::to_string(i + 1) + "; const 2; " + mnemonic +
                                  " 1; halt; const 1; setvar x; halt",
                              "{x = " + taken.substr(i, 1) + "}");
    }
  }
}

TEST(Machines, GoWrongOnBadCode) {
  for (const char* text :
       {"add; halt", "const 1; mul; halt", "setvar x; halt", "const 1; bne 0; halt"}) {
    expect_on_both_machines(text, "stack-underflow");
  }
  for (const char* text : {"", "const 1", "branch 1; halt", "branch -2; halt", "branch 2147483647",
                           "branch -2147483647"}) {
    expect_on_both_machines(text, "outside-code");
  }
}

TEST(Machines, RunCodeThatNoCompilerWouldEmit) {
  expect_on_both_machines("var x; const 5; setvar x; setvar y; halt", "{x = 5, y = 0}");
  expect_on_both_machines("const 1; branch 1; const 2; setvar x; halt", "{x = 1}");
  // The stack grows by one in each turn.
  expect_on_both_machines(
      "var x; var x; const 1; add; setvar x; var x; const 3; blt -8; add; add; setvar y; halt",
      "{x = 3, y = 3}");
}

TEST(Machines, TellDivergenceFromGrowth) {
  expect_on_both_machines("branch -1", "repeated-configuration");
  expect_on_both_machines("const 1; branch -2", "out-of-steps");
  expect_on_both_machines("const 0; const 1; add; branch -3", "out-of-steps");
}

TEST(MachineCode, IsRefusedWhereItIsMalformed) {
  for (const char* text : {"push 1", "const", "const x", "const 1 2", "halt 0", "var", "branch 1.5",
                           "branch 2147483648"}) {
    Names names;
    EXPECT_THROW(read_code(text, names), InputError) << text;
  }
}

TEST(CompiledCode, HasTheShapesOfLeroysFigure) {
  EXPECT_EQ(code_of("if x = 1 then y := 2 else y := 3 end"),
            "var x; const 1; bne 3; const 2; setvar y; branch 2; const 3; setvar y; halt");
  EXPECT_EQ(code_of("while x < 1 do x := x - 2 done"),
            "var x; const 1; bge 5; var x; const 2; sub; setvar x; branch -8; halt");
}

TEST(CompiledCode, JumpsPastANeedlessOperand) {
  EXPECT_EQ(code_of("while x > 0 or not y <= 1 do skip done"),
            "var x; const 0; bgt 3; var y; const 1; ble 1; branch -7; halt");
}

TEST(CompiledCode, HasNothingOfAnnotations) {
  EXPECT_EQ(code_of("{ x = 0 } assert x = 0; print x; skip { x = 0 }"), "halt");
}

}  // namespace
}  // namespace imp
