// Forms: that they stay with their nodes, and are granted only where they keep the result.

#include <cstdint>
#include <set>
#include <string>
#include <variant>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "generators/closed_forms.hpp"
#include "generators/long_loop.hpp"
#include "generators/shrink/shrinker.hpp"
#include "harness/check/case_source.hpp"
#include "harness/targets/files.hpp"
#include "properties/saved_case.hpp"
#include "src/core/walk.hpp"
#include "tests/targets/cases.hpp"

namespace imp {
namespace {

using testing::HasSubstr;
using testing::Not;

/// A C compiler with these widths, whose values have the width of `type`.
Target c_with(CWidths widths, const std::string& type, unsigned width) {
  Target target =
      read_target({"t", fmt::format("base = cc\ntype = {}\nints = checked{}", type, width)});
  target.use(IntegerTypes::of_c(widths, width).value());
  return target;
}

const Target& host() {
  static const Target target = c_with({16, 32, 64, 64}, "int", 32);
  return target;
}

std::string written(const Target& target, const std::string& header, const std::string& program) {
  Case c = saved(header, program);
  c.model = target.model;
  return c_reproducer(target, std::get<TargetTrial>(trial_of(target, c, Calls::own_store)));
}

TEST(IntegerTypes, FollowCsConversionsAtTheTargetsWidths) {
  using enum IntegerType;
  const IntegerTypes small = IntegerTypes::of_c({16, 16, 32, 0}, 32).value();
  const IntegerTypes& large = host().types;
  EXPECT_EQ(small.promoted(unsigned_short), unsigned_);
  EXPECT_EQ(large.promoted(unsigned_short), int_);
  EXPECT_EQ(small.common(unsigned_, long_), long_);
  EXPECT_EQ(large.common(unsigned_, int_), unsigned_);
  EXPECT_EQ(large.common(unsigned_long, long_long), unsigned_long_long);
  EXPECT_EQ(small.of_literal(32767, ""), int_);
  EXPECT_EQ(small.of_literal(-32768, ""), long_);
  EXPECT_EQ(small.of_literal(1, "L"), long_);
  EXPECT_FALSE(small.offers(long_long));
}

TEST(Rendering, WidensAnOperationThatItsOwnTypeCannotHold) {
  const std::string header = "store: x = 100, y = 0\n// declared-as: x = signed char";
  EXPECT_THAT(written(c_with({16, 16, 32, 0}, "long", 32), header, "y := x * x * x"),
              HasSubstr("y = (long)(x * x) * (long)x;"));
  EXPECT_THAT(written(host(), header, "y := x * x * x"), HasSubstr("y = x * x * x;"));
  EXPECT_THAT(written(host(), "store: x = 1, y = -1\n// declared-as: x = unsigned",
                      "if y < x then y := 0 end"),
              HasSubstr("y < (int)x"));
}

TEST(Rendering, GrantsAFormOnlyWhereTheRunAllowsIt) {
  const auto with = [](int x, const std::string& form, const std::string& e) {
    return written(host(), fmt::format("store: x = {}\n// forms: 1 = {}", x, form), "x := " + e);
  };
  EXPECT_THAT(with(9, "shift-right", "x / 4"), HasSubstr("x >> 2"));
  EXPECT_THAT(with(-9, "shift-right", "x / 4"), HasSubstr("x / 4"));
  EXPECT_THAT(with(-9, "mask", "x % 4"), HasSubstr("x % 4"));
  EXPECT_THAT(with(254, "cast unsigned char", "x + 1"), HasSubstr("(unsigned char)(x + 1)"));
  EXPECT_THAT(with(255, "cast unsigned char", "x + 1"), Not(HasSubstr("char)")));
  EXPECT_THAT(with(-256, "wrap unsigned char", "x"), HasSubstr("((unsigned char)x - 256)"));
  EXPECT_THAT(with(-257, "wrap unsigned char", "x"), Not(HasSubstr("char)")));
}

TEST(Rendering, ComesToUseEveryFormTypeAndStorage) {
  std::set<std::string_view> used;
  for (const Case& c : compiler_cases(host().model, 3000)) {
    const auto trial = trial_of(host(), c, Calls::own_store);
    if (!std::holds_alternative<TargetTrial>(trial)) continue;
    const Rendering& rendering = std::get<TargetTrial>(trial).rendering;
    for (const NodeForm form : rendering.forms) used.insert(name(form.form));
    for (const Declaration& x : rendering.declarations)
      used.insert({name(x.type), name(x.storage)});
  }
  for (const auto& names : {all_names<Form>(), all_names<IntegerType>(), all_names<Storage>()})
    EXPECT_THAT(used, testing::IsSupersetOf(names));
}

TEST(Forms, AreKeptByASavedCase) {
  for (const Case& c : compiler_cases(host().model, 200)) {
    const std::string text = to_text(SavedCase{"compiler.terminating", c});
    const Case read = read_saved_case({"case.imp", text}).c;
    const auto file = [](const Case& of) {
      const auto trial = trial_of(host(), of, Calls::several_stores);
      const TargetTrial* const found = std::get_if<TargetTrial>(&trial);
      return found != nullptr ? c_batch(host(), {found, 1}) : "";
    };
    ASSERT_EQ(file(read), file(c)) << text;
  }
}

TEST(Forms, ThatAreMisspeltAreRefused) {
  for (const char* field : {"forms: 9 = for", "forms: 0 = loop", "forms: 1 = cast",
                            "declared-as: x = tiny", "declared-as: q = short"})
    EXPECT_THROW(saved(std::string("store: x = 1\n// ") + field, "x := 1"), SyntaxError) << field;
}

TEST(Forms, StayWithTheirNodeWhileAllElseShrinks) {
  const Case c = saved(
      "store: x = 5, y = 2\n// declared-as: x = static short, y = long\n// forms: 1 = update, 5 = "
      "switch, 10 = cast short",
      "y := y + 1; if y > 0 then x := x * 70 else skip end");
  const Case least = shrink(c, {.fails =
                                    [](Case& smaller) {
                                      return std::ranges::any_of(
                                          nodes_of(smaller.body(), Op::mul),
                                          [](Term t) { return form_of(t).form == Form::cast; });
                                    }})
                         .smallest;
  EXPECT_THAT(
      to_text(SavedCase{"p", least}),
      testing::AllOf(HasSubstr("// forms: 1 = cast short\n"), Not(HasSubstr("declared-as"))));
  EXPECT_EQ(size(least.body()), 4U);
}

TEST(ClosedForms, EndWithoutOverflowAndOftenHaveLargeNumbers) {
  Rng rng(1);
  int large = 0;
  for (int i = 0; i < 500; ++i) {
    Case c{.model = host().model};
    if (!generate_closed_form(rng, Constructs::all(), c)) continue;
    ASSERT_TRUE(reference_run(setting_of(c), c.body(), c.store).terminates()) << to_line(c.program);
    large += int(std::ranges::any_of(nodes_of(c.body(), Op::num),
                                     [](Term t) { return t.value().bits() > 20; }));
  }
  EXPECT_GT(large, 300);
}

TEST(LongLoops, TakeTheTurnsThatTheirClosedFormSays) {
  Rng rng(1);
  for (int i = 0; i < 100; ++i) {
    Case c{.model = host().model};
    ASSERT_TRUE(generate_long_loop(rng, Constructs::all(), 3000, c));
    const imp::Run run = reference_run(setting_of(c), c.body(), c.store);
    ASSERT_TRUE(run.terminates()) << to_line(c.program);
    EXPECT_EQ(turns_of_long_loop(c.body(), c.store), Int(std::int64_t(run.iterations)));
  }
  const Case endless = saved("store: x = 1", "while x != 10 do x := x + 2 done");
  EXPECT_EQ(turns_of_long_loop(endless.body(), endless.store), std::nullopt);
}

}  // namespace
}  // namespace imp
