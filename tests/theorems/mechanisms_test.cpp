// What finds faults that no idiom was written for: hazards, rare answers, limits and more stores.

#include <array>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "generators/hazards.hpp"
#include "generators/oversized.hpp"
#include "generators/shrink/shrinks.hpp"
#include "harness/check/case_source.hpp"
#include "src/core/walk.hpp"
#include "src/machine/compiler.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

using testing::Contains;
using testing::ContainsRegex;

Case case_with(const std::string& program) {
  Case c{.program = parse(program)};
  c.store = Store(c.names().size(), Unset::zero);
  return c;
}

TEST(Hazards, ComeInEveryGapAndKeepTheRestOfTheProgram) {
  const Case c = case_with("y := x / 2; if x < 5 then y := 1 else skip end");
  const Hazards hazards(c);
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < hazards.count(); ++i) {
    const Case child = hazards.with(i);
    EXPECT_FALSE(constructs_of(child.body(), child.model).has(Construct::groups));
    texts.push_back(to_line(child.program));
  }
  for (const char* wanted :
       {"y := x / -2; if x < 5 then y := 1 else skip end",
        "/ 2; x := x [-+] [123]; if x < 5 then y := 1 else skip end",
        "/ 2; z := z \\* 2 \\+ y; if x < 5", "then z := .*[/%] x.*; y := 1 else",
        "then y := 1; while x = . do skip done else", "then if x [<>=!]+ [2-8] then z := z \\+ 1",
        "else skip end; if x [<>=!]+ [2-8] then", "then y := .*[/%] \\(x - 5\\)",
        "if x < 5 (and|or) . [/%] ", "while y = 0 do skip done; z := .*[/%] y",
        "y := .*(z.*){16}x / 2|y := .*x / 2(.*z){16}"})
    EXPECT_THAT(texts, Contains(ContainsRegex(wanted)));
}

TEST(Generations, CoverEveryCaseOnceAndStartAfreshInEachEpoch) {
  std::uint64_t count = 0;
  for (std::uint64_t number = 0; number < 2 * kEpoch; ++count) {
    const CaseRange generation = generation_of(number);
    ASSERT_EQ(generation.begin, number);
    ASSERT_EQ(generation_of(generation.end - 1).begin, number);
    number = generation.end;
  }
  EXPECT_EQ(count, 30U);
}

TEST(Feedback, SpendsMostOnTheRarestHoweverLongAgoItWasSeen) {
  const Case rare = case_with("x := x + 7777; y := x");
  const Case common = case_with("x := x + 5555; y := x");
  Sightings early;
  early.note(rare, 3, std::array{Feature{1}});
  Sightings late;
  for (std::uint64_t number = 4000; number < 4050; ++number)
    late.note(common, number, std::array{Feature{2}});
  Feedback feedback;
  feedback.learn(early);
  feedback.learn(late);
  const CaseRange generation = generation_of(5000);
  const auto brood = feedback.breed(generation);
  const CaseGenerator generator({}, {.idioms = true});
  std::array<int, 2> children{};
  for (std::uint64_t number = generation.begin; number < generation.begin + 200; ++number) {
    Rng rng(number);
    const std::string text =
        to_line(brood->draw(rng, generator, number).value_or(case_with("skip")).program);
    children[0] += int(text.find("7777") != std::string::npos);
    children[1] += int(text.find("5555") != std::string::npos);
  }
  EXPECT_GT(children[0], 50);
  EXPECT_GT(children[0], 4 * children[1]);
}

std::size_t depth_of(Term t) {
  std::size_t deepest = 0;
  for (std::size_t i = 0; i < kMaxChildren && t.child(i); ++i)
    deepest = std::max(deepest, depth_of(t.child(i)));
  return deepest + 1;
}

std::size_t count_in(const Case& c, Countable what) {
  const Code code = Compiler().compile_program(c.body());
  std::set<Int> distinct;
  std::size_t longest = 0;
  for (Pc pc = 0; pc < length(code); ++pc) {
    const Instruction& i = code[std::size_t(pc)];
    if (what == Countable::constants && i.opcode == Opcode::const_) distinct.insert(i.value);
    if (what == Countable::labels && is_jump(i.opcode)) distinct.insert(pc);
    if (is_jump(i.opcode)) longest = std::max(longest, std::size_t(std::abs(i.operand)));
  }
  if (what == Countable::variables) return free_variables(c.body()).size();
  if (what == Countable::nesting) return depth_of(c.body());
  return what == Countable::jump ? longest : distinct.size();
}

TEST(Oversized, ProgramsPassTheLimitAndTerminate) {
  Rng rng(1);
  for (const Countable what : kEvery<Countable>) {
    for (const std::size_t limit :
         {std::size_t{256}, std::size_t{what == Countable::nesting ? 256U : 65'536U}}) {
      Case c;
      ASSERT_TRUE(generate_oversized(rng, Constructs::all(), what, limit, c)) << name(what);
      EXPECT_GT(count_in(c, what), limit) << name(what);
      EXPECT_TRUE(reference_run(setting_of(c), c.body(), c.store).terminates()) << name(what);
    }
  }
}

/// It drops `x := 99`.
struct Drops99 final : Compiler {
  void compile_assign(Com c, Code& code) const override {
    const bool is_marked = c.expression().is(Op::num) && c.expression().value() == 99;
    if (!is_marked) Compiler::compile_assign(c, code);
  }
};

TEST(ManyStores, ShowWhatTheCasesOwnStoreDoesNotAndAreCounted) {
  const Property& property = *find_property("compiler.terminating");
  const Case c = case_with("if x = 41 then x := 99 else skip end");
  const Verdict sound = property.judge(Toolchain(), c);
  EXPECT_EQ(sound.kind(), Verdict::Kind::holds);
  EXPECT_GT(sound.runs, 4U);
  Toolchain faulty;
  faulty.replace<Drops99>();
  const Verdict wrong = property.judge(faulty, c);
  EXPECT_TRUE(wrong.failed());
  EXPECT_EQ(show(wrong.store.value_or(c.store), c.names()), "{x = 41}");
}

TEST(Skeletons, HaveEveryTestTrueAtOnce) {
  const std::vector<Case> bare =
      skeletons_of(case_with("while x < 2 do while y < x do y := y + 1 done done"));
  EXPECT_EQ(to_line(bare.at(0).program), "while true do while true do y := 0 done done");
}

}  // namespace
}  // namespace imp
