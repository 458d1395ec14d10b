// What is generated for optimisers, and what is made of their answers.
#include <algorithm>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <gtest/gtest.h>

#include "generators/generate.hpp"
#include "generators/steering.hpp"
#include "harness/check/case_source.hpp"
#include "harness/check/check.hpp"
#include "harness/subject/outside.hpp"
#include "properties/answers/answers.hpp"
#include "src/core/walk.hpp"
#include "src/syntax/print/printer.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// How many of the first 2,000 cases for an optimiser have a node like this.
int cases_with(bool (*is_wanted)(Term)) {
  static const std::vector<Case> cases = [] {
    const Property& property = *find_property("dce.optimiser");
    const CaseGenerator generator({}, property.inputs);
    std::vector<Case> all;
    all.reserve(2000);
    for (std::uint64_t i = 0; i < 2000; ++i) all.push_back(case_of(generator, property, 1, i));
    return all;
  }();
  return int(std::ranges::count_if(cases, [&](const Case& c) {
    return std::ranges::any_of(nodes_where(c.body(), [](Op) { return true; }), is_wanted);
  }));
}

TEST(Idioms, NeighboursShareTheirTests) {
  EXPECT_GE(cases_with([](Term t) {
              if (!t.is(Op::seq)) return false;
              const Term next = t.right().is(Op::seq) ? t.right().left() : t.right();
              return t.left().is(Op::if_) && next.is(Op::if_) &&
                     same(t.left().child(0), next.child(0));
            }),
            40);
}

TEST(Idioms, RulesOfAlgebraHaveTheirMatches) {
  EXPECT_GE(cases_with([](Term t) {
              return is_division(t.op()) && t.right().is(Op::num) && t.left().is(Op::add) &&
                     t.left().left().is(Op::mul);
            }),
            20);
  EXPECT_GE(cases_with([](Term t) {
              return t.is(Op::sub) && t.left().is(Op::num) && t.left().value() == 0 &&
                     t.right().is(Op::var);
            }),
            100);
}

Case steered_case(std::string_view text) {
  Case c;
  c.program = parse(text);
  c.store = Store(c.names().size(), Unset::zero);
  for (const Var x : c.store.all()) c.live.insert(x);
  return c;
}

TEST(Steering, MakesALoopTurnOnceAndStaysInTheRanges) {
  Case c = steered_case("while 3 * x < 7000 - y do x := x + 1 done");
  c.ranges = {{Int(0), Int(5000)}, {Int(-9), Int(0)}};
  c.store.set(Var{}, 4000);
  Rng rng(1);
  std::set<std::uint64_t> turns;
  steer_stores(rng, c, Constructs::all(), 48, [&](const Store& store, const imp::Run& run) {
    for (const Var x : store.all()) EXPECT_TRUE(c.ranges[index(x)].contains(store[x]));
    turns.insert(run.iterations);
    return false;
  });
  EXPECT_TRUE(turns.contains(0) && turns.contains(1));
}

TEST(Answers, AreTriedOnOtherStoresThatAreAllowedWithOneQuestion) {
  const Case c = steered_case("if 7 * x + 5 = -6995 then x := 1 end");
  int questions = 0;
  Operations drops_everything;
  drops_everything.optimize = [&](Model, const Program& source, const VarSet&) {
    ++questions;
    Program result = source;
    result.set_body(result.tree.skip());
    return result;
  };
  Toolchain tools;
  tools.replace(drops_everything);
  const Check& check = find_property("dce.optimiser")->check;
  const Verdict verdict = check_on_many_stores(check, tools, c, Constructs::all());
  ASSERT_TRUE(verdict.failed());
  EXPECT_EQ(verdict.store.value_or(c.store)[Var{}], -1000);
  EXPECT_EQ(questions, 1);
  EXPECT_FALSE(
      check_on_many_stores(check, tools, c, Constructs::all() - Constructs{Construct::negatives})
          .failed());
}

TEST(Answers, AreAtTimesPutToTheSolverForAStoreThatSteeringMisses) {
  Case c = steered_case("if 7 * x + 3 * z = 1090000 and 2 * x - 5 * z = -450000 then x := 1 end");
  Operations drops_everything;
  drops_everything.optimize = [](Model, Program source, const VarSet&) {
    source.set_body(source.tree.skip());
    return source;
  };
  Toolchain tools;
  tools.replace(drops_everything);
  std::optional<Store> found;
  for (std::int64_t n = 0; n < 1000 && !found; ++n) {
    c.store.set(Var{}, n);
    found = check_on_many_stores(find_property("dce.optimiser")->check, tools, c, Constructs::all())
                .store;
  }
  EXPECT_EQ(show(found.value_or(c.store), c.names()), "{x = 100000, z = 130000}");
}

constexpr std::uint64_t kLearntCases = 768;

/// An outside optimiser that records the programs that it is sent.
class Recorder final : public OutsideSubject {
 public:
  explicit Recorder(RunOptions options) : OutsideSubject(Connectives::short_circuit) {
    options.seed = 1;
    options.cases = kLearntCases;
    run_check(*this, {.options = options});
  }
  Probes probe(const Constraints& constraints, Deadline /*cutoff*/) override {
    probes = {constraints};
    settle(probes, {Service::optimize});
    return probes;
  }

  Probes probes;
  std::multiset<std::string> sent;

 private:
  struct Line final : OutsideConnection {
    explicit Line(Recorder& to) : OutsideConnection(to.scope()), recorder(to) {}
    Operations operations(Timeout /*timeout*/) override {
      Operations offered;
      offered.optimize = [this](Model model, const Program& source, const VarSet& live) {
        const std::scoped_lock lock(recorder.mutex_);
        recorder.sent.insert(to_line(source));
        return Toolchain().optimize(model, source, live);
      };
      return offered;
    }
    Recorder& recorder;
  };
  std::unique_ptr<OutsideConnection> connect() override { return std::make_unique<Line>(*this); }

  std::mutex mutex_;
};

TEST(Learning, SlowGivesTheSameCasesWithAnyJobsAndForOneCase) {
  constexpr std::uint64_t kLast = kLearntCases - 1;
  const Recorder alone({});
  EXPECT_TRUE(Recorder({.jobs = 3}).sent == alone.sent);
  // One case first catches up on the generations before its own, and so does a shard.
  const std::multiset<std::string> one = Recorder({.only_case = kLast - 1}).sent;
  EXPECT_EQ(one.size(), generation_of(kLast).begin + 1);
  EXPECT_TRUE(std::ranges::includes(alone.sent, one));
  EXPECT_TRUE(std::ranges::includes(alone.sent, Recorder({.shard = {4, 5}}).sent));

  const Property property = alone.properties().front();
  const CaseGenerator generator(alone.probes.constraints, alone.inputs(property));
  int replaced = 0;
  for (std::uint64_t i = 0; i <= kLast; ++i)
    replaced += alone.sent.contains(to_line(case_of(generator, property, 1, i).program)) ? 0 : 1;
  EXPECT_GE(replaced, 200);
}

}  // namespace
}  // namespace imp
