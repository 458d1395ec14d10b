#include "src/logic/obligations.hpp"

#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "src/logic/prover.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// The kinds of a program's obligations, with `!` after each that is not valid.
std::string obligations_of(std::string_view text, Model model = {},
                           Correctness correctness = Correctness::partial) {
  Program program = parse(text);
  Prover prover(model, program.names, Effort::thorough);
  std::vector<std::string> kinds;
  for (const Obligation& obligation :
       ObligationGenerator().obligations(program, model, correctness)) {
    const bool is_valid = prover.prove(obligation.formula).validity == Validity::valid;
    kinds.push_back(fmt::format("{}{}", name(obligation.kind), is_valid ? "" : "!"));
  }
  return joined(kinds, " ");
}

TEST(Obligations, AnAnnotationIsAllThatIsKnownAfterIt) {
  EXPECT_EQ(obligations_of("{ x = 1 and y = 2 } assert x = 1; skip { y = 2 }"), "entry exit!");
  EXPECT_EQ(obligations_of("{ y = 2 } while x < 3 do x := x + 1 done { y = 2 }"),
            "entry preserved exit!");
}

TEST(Obligations, ABranchWithoutAnnotationsKeepsWhatWasKnown) {
  EXPECT_EQ(obligations_of("{ y = 2 } if x > 0 then assert x > 0 end { y = 2 }"),
            "entry exit exit!");
}

TEST(Obligations, SafetyFollowsShortCircuits) {
  EXPECT_EQ(obligations_of("if x != 0 and 7 / x > 1 then skip end"), "safety exit");
  EXPECT_EQ(obligations_of("if x != 0 or 7 / x > 1 then skip end"), "safety! exit");
}

TEST(Obligations, OnlyGivenOrAssignedVariablesMayBeRead) {
  const Model model{.unset = Unset::read_error};
  EXPECT_EQ(obligations_of("{ x > 0 } y := x; z := y", model), "exit");
  EXPECT_EQ(obligations_of("{ x > 0 } if x > 1 then y := x end; z := y", model), "safety! exit");
  EXPECT_EQ(obligations_of("{ x > 0 } y := x", {.unset = Unset::error}), "safety! exit");
}

TEST(Obligations, AVariantMustFallAndNotBeNegative) {
  const auto total = [](std::string_view text) {
    return obligations_of(text, {}, Correctness::total);
  };
  EXPECT_EQ(total("while x > 0 variant x do x := x - 1 done"), "entry preserved variant exit");
  EXPECT_EQ(total("while x != 0 variant x do x := x - 1 done"), "entry preserved variant! exit");
  EXPECT_EQ(total("while x > 0 variant x do x := x - y done"), "entry preserved variant! exit");
}

TEST(Obligations, AnInnerLoopMayUndoTheFallOfAVariant) {
  EXPECT_EQ(obligations_of("while x > 0 variant x do x := x - 1; y := 2;"
                           "  while y > 0 variant y do y := y - 1; x := x + 1 done done",
                           {}, Correctness::total),
            "entry entry preserved variant preserved variant! exit");
}

TEST(Obligations, GrowLinearlyWithConditionalsInARow) {
  const auto nodes_for = [](int count) {
    std::string text;
    for (int i = 0; i < count; ++i) text += "if x > y then x := x - y else y := y * x end; ";
    Program program = parse(text + "skip { x = y }");
    std::ignore = ObligationGenerator().obligations(program, {}, Correctness::partial);
    return program.tree.size();
  };
  EXPECT_LE(nodes_for(80), 2 * nodes_for(40));
}

}  // namespace
}  // namespace imp
