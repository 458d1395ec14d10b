// <impcheck/language.hpp>, <impcheck/generate.hpp> and <impcheck/prove.hpp>.

#include <functional>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include <gmock/gmock.h>
#include <impcheck/generate.hpp>
#include <impcheck/gtest.hpp>
#include <impcheck/prove.hpp>

namespace impcheck {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

std::size_t nodes(const Term& term) {
  std::size_t count = 1;
  for (const Term& child : term.children) count += nodes(child);
  return count;
}

bool has(const Term& term, Op op) {
  return term.op == op ||
         std::ranges::any_of(term.children, [op](const Term& child) { return has(child, op); });
}

/// The tests' own thread has a very large stack, and a user's has not.
void on_an_ordinary_stack(const std::function<void()>& work) { std::thread(work).join(); }

TEST(LibraryTerms, AreReadRunPrintedCopiedAndDestroyedHoweverLong) {
  on_an_ordinary_stack([] {
    constexpr int kLines = 100'000;
    std::string text;
    for (int i = 0; i < kLines; ++i) text += "x := x + 1;\n";
    const Term program = parse(text);
    Term copy;
    copy = program;
    EXPECT_TRUE(copy == parse(to_text(program)));
    EXPECT_EQ(run(copy, {}).store.at("x"), kLines);

    Term to_the_left = parse("x := 1");
    for (int i = 1; i < kLines; ++i) {
      Term longer{Op::seq};
      longer.children.push_back(std::move(to_the_left));
      longer.children.push_back(program.children[0]);
      to_the_left = std::move(longer);
    }
    EXPECT_EQ(run(Term(to_the_left), {}).store.at("x"), kLines);
    EXPECT_EQ(parse(to_text(to_the_left)).children[0], parse("x := 1"));
  });
}

TEST(LibraryTerms, MayNestAsDeeplyAsTheReaderAllows) {
  on_an_ordinary_stack([] {
    std::string sum = "x := 0";
    for (int i = 0; i < 50'000; ++i) sum += " + 1";
    EXPECT_EQ(run(parse(sum), {}).store.at("x"), 50'000);
    EXPECT_TRUE(to_text(parse(sum)) == sum);
  });
}

TEST(LibraryTerms, NeverChangeTheirMeaningInSilence) {
  EXPECT_THAT([] { parse("skip;\nassume x > 0"); },
              ThrowsMessage<std::runtime_error>(HasSubstr("line 2: a Term cannot hold 'assume'")));
  EXPECT_THAT([] { parse("print x"); }, ThrowsMessage<std::runtime_error>(HasSubstr("'print'")));
  EXPECT_THAT(to_text(parse("while x > 0 variant x do x := x - 1 done")), HasSubstr("variant x"));
}

TEST(LibraryTerms, ArePrintedAsImp) {
  const Term choice = parse("if x < 1 and true then y := (x + 2) * 3 end");
  EXPECT_EQ(to_text(choice.children[0]), "x < 1 and true");
  EXPECT_EQ(testing::PrintToString(choice.children[1].children[0]), "(x + 2) * 3");
  EXPECT_THAT(testing::PrintToString(Term{Op::add}), HasSubstr("malformed"));
  EXPECT_THAT(testing::PrintToString(Case{{}, parse("skip"), {{"x", 4}}, {}}),
              HasSubstr("{x = 4}"));
}

TEST(LibraryTerms, HaveChildrenThatServeAsAVector) {
  std::vector<Term> operands = {variable("x"), number(1)};
  Term sum{Op::add, operands};
  std::swap(sum.children, operands);
  sum.children = operands;
  const std::vector<Term>& same = sum.children;
  EXPECT_TRUE(same == operands);
  sum.children = {number(2), number(3)};
  EXPECT_EQ(to_text(sum), "2 + 3");
}

TEST(Generate, GivesTheSizeTheConstructsAndTheOutcomeThatAreAskedFor) {
  for (const Outcome outcome : {Outcome::terminates, Outcome::diverges, Outcome::wrong}) {
    for (const std::size_t size : {12U, 400U}) {
      std::size_t total = 0;
      for (const Case& c : generate(30, {.without = "mul", .size = size, .outcome = outcome})) {
        EXPECT_EQ(run(c.program, c.store).outcome, outcome);
        EXPECT_FALSE(has(c.program, Op::mul));
        EXPECT_LE(nodes(c.program), size);
        total += nodes(c.program);
      }
      EXPECT_GE(total, 30 * size / 2);
    }
  }
  EXPECT_EQ(generate(5, {.seed = 3}), generate(5, {.seed = 3}));
  EXPECT_NE(generate(5, {.seed = 3}), generate(5, {.seed = 4}));
  EXPECT_THAT([] { generate(1, {.without = "while", .outcome = Outcome::diverges}); },
              ThrowsMessage<std::runtime_error>(HasSubstr("needs loops")));
}

TEST(Generate, ShrinksToWhatTheFailureNeeds) {
  const Case big{{}, parse("a := 3; while a < 9 do b := b + a % 4; a := a + 1 done"), {}, {}};
  EXPECT_EQ(nodes(shrink(big, [](const Case& c) { return has(c.program, Op::mod); }).program), 4U);
  EXPECT_EQ(shrink(big, [](const Case&) { return false; }), big);
}

TEST(Prove, PassesOnlyOnAProofAndFailsOnlyOnARun) {
  EXPECT_TRUE(passes(equiv(parse("y := x + x"), parse("y := 2 * x"))));
  EXPECT_TRUE(passes(equiv(parse("t := x; y := t"), parse("y := x"), {.observe = Variables{"y"}})));
  const Result differs = equiv(parse("y := x"), parse("if x = 77 then y := 0 else y := x end"));
  EXPECT_EQ(differs.status, Status::fail);
  EXPECT_EQ(differs.counterexample.value_or(Case()).store.at("x"), 77);

  const char* const counting = "{ n >= 0 } i := 0; while i < n do i := i + 1 done { i = n }";
  EXPECT_TRUE(passes(verify(counting, {.total = true})));
  EXPECT_EQ(verify(counting, {.infer = false}).status, Status::inconclusive);
  const Term positive{Op::gt, {variable("x"), number(0)}};
  EXPECT_TRUE(passes(verify(positive, parse("x := x + 1"), positive)));
  EXPECT_EQ(verify(positive, parse("x := x + 1"), positive, {.model = {Ints::wrap8}}).status,
            Status::fail);
}

}  // namespace
}  // namespace impcheck
