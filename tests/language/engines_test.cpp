#include <algorithm>

#include <gtest/gtest.h>

#include "tests/language/samples.hpp"

namespace imp {
namespace {

class EachEngine : public testing::TestWithParam<Engine> {
 protected:
  static std::string result(std::string_view text, Model model = {}, const Values& start = {}) {
    return result_of(GetParam(), text, {model, {}}, start);
  }
};

TEST_P(EachEngine, HasUnboundedIntegers) {
  EXPECT_EQ(result("x := 1; while n < 70 do x := x + x; n := n + 1 done; y := x / -x"),
            "{n = 70, x = 1180591620717411303424, y = -1}");
  EXPECT_EQ(result("x := -9223372036854775808 / -1"), "{x = 9223372036854775808}");
}

TEST_P(EachEngine, StopsNaturalsAtZero) {
  EXPECT_EQ(result("a := 2 - 5; b := 2 - 5 + 4; c := -3; d := 7 + -3", {Ints::nat}),
            "{a = 0, b = 4, c = 0, d = 7}");
}

TEST_P(EachEngine, WrapsAtEachWidth) {
  EXPECT_EQ(result("x := 127 + 1; y := 300; z := -128 / -1", {Ints::wrap8}),
            "{x = -128, y = 44, z = -128}");
  EXPECT_EQ(result("x := 256 * 256 - 32769", {Ints::wrap16}), "{x = 32767}");
  EXPECT_EQ(result("x := 65536 * 32768", {Ints::wrap32}), "{x = -2147483648}");
  EXPECT_EQ(result("x := 9223372036854775807 + 1; y := x / -1; z := x % -1", {Ints::wrap64}),
            "{x = -9223372036854775808, y = -9223372036854775808, z = 0}");
}

TEST_P(EachEngine, ChecksEachWidth) {
  for (const Ints ints : {Ints::checked8, Ints::checked16, Ints::checked32, Ints::checked64}) {
    const Model model{ints};
    const Int least = -Int::power_of_two(model.width() - 1);
    for (const char* text :
         {"x := x - 1", "x := -x", "x := x / -1", "x := x * 2", "x := x + x - x"}) {
      EXPECT_EQ(result(text, model, {{"x", least}}), "overflow") << name(ints) << ": " << text;
    }
    EXPECT_EQ(result("x := x % -1", model, {{"x", least}}), "{x = 0}");
    EXPECT_EQ(result("x := -1 - x", model, {{"x", least}}), "{x = " + (-1 - least).str() + "}");
    EXPECT_EQ(result("x := " + (-least).str(), model), "overflow");
  }
}

TEST_P(EachEngine, RoundsQuotientsInThreeWays) {
  const std::string text = "a := -7 / 2; b := -7 % 2; c := 7 / -2; d := 7 % -2";
  EXPECT_EQ(result(text, {.division = Division::floor}), "{a = -4, b = 1, c = -4, d = -1}");
  EXPECT_EQ(result(text, {.division = Division::trunc}), "{a = -3, b = -1, c = -3, d = 1}");
  EXPECT_EQ(result(text, {.division = Division::euclid}), "{a = -4, b = 1, c = -3, d = 1}");
  EXPECT_EQ(result("x := 1 / y"), "division-by-zero");
  EXPECT_EQ(result("while 0 % 0 = 0 do skip done"), "division-by-zero");
}

TEST_P(EachEngine, TreatsUnsetVariablesInThreeWays) {
  EXPECT_EQ(result("x := y"), "{x = 0, y = 0}");
  EXPECT_EQ(result("x := y", {.unset = Unset::read_error}), "unset-variable");
  EXPECT_EQ(result("x := 1; if x = 0 then y := 1 end", {.unset = Unset::read_error}), "{x = 1}");
  EXPECT_EQ(result("x := 1", {.unset = Unset::error}), "unset-variable");
  EXPECT_EQ(result("x := 1", {.unset = Unset::error}, {{"x", 0}}), "{x = 1}");
}

TEST_P(EachEngine, EvaluatesFromLeftToRight) {
  const Model strict{.unset = Unset::error};
  EXPECT_EQ(result("if y < 1 / 0 then skip end", strict), "unset-variable");
  EXPECT_EQ(result("if 1 / 0 > y then skip end", strict), "division-by-zero");
  EXPECT_EQ(result("x := 1 / 0", strict), "division-by-zero");
}

TEST_P(EachEngine, ShortCircuits) {
  EXPECT_EQ(result("if x != 0 and 1 / x = 1 then x := 1 else x := 2 end"), "{x = 2}");
  EXPECT_EQ(result("if not (x = 0 or 1 / x = 1) then x := 1 else x := 2 end"), "{x = 2}");
  EXPECT_EQ(result("if true and 1 / x = 1 then skip end"), "division-by-zero");
}

TEST_P(EachEngine, IgnoresAnnotations) {
  EXPECT_EQ(result("{ false } assert 1 / 0 = 1; while x < 2 invariant false variant 1 / 0 do "
                   "x := x + 1 done { false }"),
            "{x = 2}");
}

TEST_P(EachEngine, ShowsDivergenceByARepeat) {
  EXPECT_EQ(result("while true do skip done"), "repeated-configuration");
  EXPECT_EQ(result("while x < 5 do while x = 3 do y := (y + 1) % 97 done; x := x + 1 done"),
            "repeated-configuration");
  EXPECT_EQ(result("while true do x := x + 1 done", {Ints::wrap8}), "repeated-configuration");
}

TEST_P(EachEngine, TakesNoRepeatedStoreElsewhereForDivergence) {
  EXPECT_EQ(result(repeated("while x < 40 do x := x + 1 done; x := 0; ", 40) + "skip"), "{x = 0}");
}

TEST_P(EachEngine, LeavesARunThatOutlastsItsBudgetUnknown) {
  EXPECT_EQ(result_of(GetParam(), "while true do x := x + 1 done", {{}, {.steps = 1000}}),
            "out-of-steps");
  EXPECT_EQ(result("x := 2; while true do x := x * x done"), "value-too-large");
}

TEST_P(EachEngine, NeedsNoStackForALongSequenceOrLoop) {
  EXPECT_EQ(result(repeated("x := x + 1;", 50'000) + "while y < 200000 do y := y + 1 done"),
            "{x = 50000, y = 200000}");
}

INSTANTIATE_TEST_SUITE_P(Engines, EachEngine, testing::ValuesIn(kAllEngines), [](const auto& each) {
  std::string label(name(each.param));
  std::ranges::replace(label, '-', '_');
  return label;
});

TEST(SmallSteps, FollowLeroysExample) {
  const Program program = parse("x := 1; y := 2");
  const Evaluator eval;
  Configuration k({eval, {}}, program.body(), Store(2, Unset::zero));
  std::vector<std::string> seen;
  while (const std::optional<Reduction> rule = SmallStep().reduce(k)) {
    Tree residual;
    seen.push_back(std::string(name(*rule)) + ": " + to_line(k.residual(residual), program) + " " +
                   show(k.state.store, program.names));
  }
  EXPECT_EQ(seen, (std::vector<std::string>{"red_assign: skip; y := 2 {x = 1, y = 0}",
                                            "red_seq_skip: y := 2 {x = 1, y = 0}",
                                            "red_assign: skip {x = 1, y = 2}"}));
}

TEST(Denotations, NeedOneIterateMoreThanTheLoopHasTurns) {
  const Program program = parse("while x < 3 do x := x + 1 done");
  const Evaluator eval;
  const auto iterate = [&](std::uint64_t n) {
    return result_of(Denotational().iterate({eval, {}}, n, program.body(), Store(1, Unset::zero)),
                     program.names);
  };
  EXPECT_EQ(iterate(0), "out-of-fuel");
  EXPECT_EQ(iterate(3), "out-of-fuel");
  EXPECT_EQ(iterate(4), "{x = 3}");
}

TEST(Environments, LetTheFirstPairHideTheOthers) {
  const Env r = {{Var{0}, 1}, {Var{1}, 2}, {Var{1}, 3}};
  const Env updated = {{Var{0}, 1}, {Var{1}, 9}, {Var{1}, 3}};
  EXPECT_TRUE(EnvRelations().ae_var(r, Var{1}) == std::vector<Int>{2});
  EXPECT_TRUE(EnvRelations().s_update(r, Var{1}, 9) == std::vector<Env>{updated});
  EXPECT_TRUE(EnvFunctions().uf(r, Var{1}, 9) == updated);
  EXPECT_TRUE(EnvRelations().s_update(r, Var{2}, 9).empty());
  EXPECT_FALSE(EnvFunctions().lookup(r, Var{2}).has_value());
}

}  // namespace
}  // namespace imp
