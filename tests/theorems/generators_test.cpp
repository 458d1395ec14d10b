#include <algorithm>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "generators/generate.hpp"
#include "generators/shrink/shrinker.hpp"
#include "src/core/walk.hpp"
#include "src/syntax/print/printer.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

std::vector<Case> generated(const Constraints& constraints, const GeneratorParameters& parameters,
                            std::uint64_t count) {
  const CaseGenerator generator(constraints, parameters);
  std::vector<Case> cases;
  for (std::uint64_t i = 0; i < count; ++i) {
    Rng rng = Rng::for_case(1, "test", i);
    cases.push_back(generator.generate(rng, i));
  }
  return cases;
}

Run run_of(const Case& c) { return reference_run(setting_of(c), c.body(), c.store); }

TEST(Generators, TheFirst2000CasesSpanEveryKind) {
  Constraints constraints;
  constraints.fix({});
  std::set<Outcome> outcomes;
  std::set<std::size_t> lengths;
  std::size_t largest = 0;
  std::size_t deepest = 0;
  std::uint64_t longest = 0;
  for (const Case& c : generated(constraints, {}, 2000)) {
    const imp::Run run = run_of(c);
    outcomes.insert(run.outcome());
    largest = std::max(largest, size(c.body()));
    deepest = std::max(deepest, loop_depth(c.body()));
    if (run.terminates()) longest = std::max(longest, run.iterations);
    for (const Var x : c.store.all()) lengths.insert(c.store[x].bits());
  }
  for (const Outcome outcome : {Outcome::terminates, Outcome::diverges, Outcome::wrong})
    EXPECT_TRUE(outcomes.contains(outcome));
  for (const std::size_t bits : {32U, 54U, 63U, 64U, 65U})
    EXPECT_TRUE(lengths.contains(bits)) << bits;
  EXPECT_GE(largest, 700U);
  EXPECT_GE(deepest, 3U);
  EXPECT_GE(longest, 2000U);
}

TEST(Generators, MostLoopsTurnSeveralTimesAndStop) {
  const std::vector<Case> cases =
      generated({}, {.outcome = ExpectedOutcome::terminates, .shape = Shape::has_loop}, 500);
  EXPECT_GE(
      std::ranges::count_if(
          cases, [](const Case& c) { return run_of(c).terminates() && run_of(c).iterations >= 2; }),
      350);
}

TEST(Generators, KeepToWhatIsAllowed) {
  for (const Generation generation : {Generation::guided, Generation::uniform}) {
    for (const char* list :
         {"mul,div,negatives,if", "while,big", "add,lt,le,skip,not", "sub,eq,ne,and,or,booleans"}) {
      const Constraints constraints{.allowed = Constructs::all() - read_constructs(list),
                                    .generation = generation};
      for (const Case& c : generated(constraints, {}, 300))
        ASSERT_TRUE(constraints.allowed.has_all(constructs_of(c.program, c.store, c.model)))
            << list << ": " << to_line(c.program);
    }
  }
}

TEST(Generators, EnumerateEachSmallProgramOnceAndBySize) {
  const Enumeration enumeration(Constructs::all(), 5);
  std::set<std::string> texts;
  std::size_t last = 0;
  for (std::uint64_t i = 0; i < enumeration.count(); ++i) {
    const Program program = enumeration.program(i);
    EXPECT_GE(size(program.body()), std::exchange(last, size(program.body())));
    EXPECT_TRUE(texts.insert(to_line(program)).second);
  }
  for (const char* text : {"skip", "y := x % 2", "while x < 1 do skip done", "x := 1; y := x"})
    EXPECT_TRUE(texts.contains(text)) << text;
}

Case case_from(std::string_view text) {
  Case c;
  c.program = parse(text);
  c.store = Store(c.names().size(), Unset::zero);
  return c;
}

TEST(Shrinker, MovesWhatARunComputesIntoTheStore) {
  const Case c = case_from(
      "a := 5; b := 0; while b < 9 do b := b + 1; if b = 7 then d := 1 / (a - 5) end done");
  const Shrunk shrunk =
      shrink(c, {.fails = [](const Case& candidate) { return run_of(candidate).goes_wrong(); }});
  EXPECT_EQ(size(shrunk.smallest.body()), 4U);
  EXPECT_TRUE(run_of(shrunk.smallest).goes_wrong());
  EXPECT_EQ(shrunk.sizes.front(), size(c.body()));
}

TEST(Shrinker, MovesACounterAndItsBoundTogether) {
  Case c = case_from("while x != 3000000050 do x := x + 1 done");
  c.store.set(Var{}, 3'000'000'000);
  const auto counts_fifty = [](const Case& candidate) {
    const imp::Run run = run_of(candidate);
    return run.terminates() && !nodes_of(candidate.body(), Op::while_).empty() &&
           candidate.store.size() == 1 && run.store[Var{}] == candidate.store[Var{}] + 50;
  };
  const Case smallest = shrink(c, {.fails = counts_fifty, .idle_steps = 0}).smallest;
  EXPECT_EQ(smallest.store[Var{}], 0);
}

TEST(Shrinker, LetsTheLiveSetStandInForATest) {
  const Case c = case_from("x := y; while x < 0 do skip done");
  const auto assigns_what_is_read = [](const Case& candidate) {
    VarSet read = candidate.live;
    for (const Com loop : nodes_of<Com>(candidate.body(), Op::while_))
      add_free_variables(loop.guard(), read);
    return std::ranges::any_of(nodes_of<Com>(candidate.body(), Op::assign),
                               [&](Term a) { return read.contains(a.var()); });
  };
  const Case smallest = shrink(c, {.fails = assigns_what_is_read, .idle_steps = 0}).smallest;
  EXPECT_EQ(size(smallest.body()), 2U);
  EXPECT_EQ(smallest.live.elements().size(), 1U);
}

TEST(Shrinker, KeepsToItsBudget) {
  std::size_t calls = 0;
  const auto never = [&](const Case&) { return ++calls == 0; };
  const Case c = case_from("a := 5; while a < 9 do a := a + 1 done");
  EXPECT_EQ(size(shrink(c, {.fails = never, .attempts = 10}).smallest.body()), size(c.body()));
  EXPECT_EQ(calls, 10U);
}

}  // namespace
}  // namespace imp
