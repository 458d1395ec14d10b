// How the time of each pass grows with the program, from 100 nodes to a million.

#include <cstdint>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "bench/suite.hpp"
#include "properties/toolchain.hpp"
#include "src/core/walk.hpp"

namespace imp::bench {
namespace {

/// Assignments, conditionals and annotated loops over sixteen variables, in about `nodes` nodes.
std::string long_text(std::int64_t nodes) {
  constexpr std::int64_t kNodesInBlock = 50;
  std::string text;
  for (std::int64_t i = 0; i < nodes / kNodesInBlock; ++i) {
    text += fmt::format(
        "x{0} := x{1} * 3 + {3};\n"
        "if x{0} < x{2} then x{1} := x{2} - 1 else x{2} := x{0} end;\n"
        "i := 0;\n"
        "while i < 2 invariant 0 <= i and i <= 2 do x{0} := x{0} % 1000 + i; i := i + 1 done;\n",
        i % 16, (i * 5 + 1) % 16, (i * 7 + 2) % 16, i % 100);
  }
  return text + "skip";
}

/// Loops that each have a variable of their own, inside one more loop.
std::string wide_text(std::int64_t nodes) {
  constexpr std::int64_t kNodesInLoop = 9;
  std::string text = "while x < 3 do\n";
  for (std::int64_t i = 0; i < nodes / kNodesInLoop; ++i)
    text += fmt::format("while x{0} < 3 do x{0} := x{0} + 1 done;\n", i);
  return text + "x := x + 1 done; skip";
}

struct Subject {
  explicit Subject(std::string source) : text(std::move(source)), program(parse(text)) {}

  Toolchain tools;
  std::string text;
  Program program;
};

/// `pass` says whether its result is plausible. The tests say whether it is right.
void add_pass(const std::string& name, bool (*pass)(Subject&),
              std::string (*text_of)(std::int64_t) = long_text,
              std::int64_t most_nodes = 1'000'000) {
  const auto body = [pass, text_of](benchmark::State& state) {
    Subject subject(text_of(state.range(0)));
    while (state.KeepRunning()) require(pass(subject), "implausible result");
    const std::size_t nodes = size(subject.program.body());
    state.SetComplexityN(std::int64_t(nodes));
    state.counters["nodes"] = rate(nodes);
  };
  add("growth/" + name, body)->RangeMultiplier(10)->Range(100, most_nodes)->Complexity();
}

bool parses(Subject& s) { return parse(s.text).tree.size() == s.program.tree.size(); }

bool compiles(Subject& s) { return s.tools.compile({}, s.program, s.program.names).size() > 1; }

bool eliminates(Subject& s) {
  VarSet live;
  live.insert(Var{0});
  return s.tools.optimize({}, s.program, live).body().is(Op::seq);
}

bool generates_conditions(Subject& s) {
  // It builds them in the program's tree.
  Program copy = s.program;
  return s.tools.vcg({}, copy).size() > 1;
}

bool generates_obligations(Subject& s) {
  Program copy = s.program;
  return s.tools.rules<ObligationGenerator>().obligations(copy, {}, Correctness::partial).size() >
         1;
}

bool analyses(Subject& s) {
  return s.tools.analyze({}, s.program, Ranges(s.program.names.size())).has_value();
}

/// A million reductions, or a few more, in a loop whose body is `state.range(0)` nodes long. The
/// body nests to the left, where a reduction that searched for its redex would be slowest.
void time_small_steps(benchmark::State& state) {
  constexpr std::int64_t kNodesInStatement = 5;
  const std::int64_t statements = state.range(0) / kNodesInStatement;
  const std::int64_t total = statements * (1 + (500'000 / statements));
  Tree tree;
  const Var x{0};
  const auto increment = [&] {
    return tree.assign(x, tree.make(Op::add, tree.var(x), tree.num(1)));
  };
  Term body = increment();
  for (std::int64_t i = 1; i < statements; ++i) body = tree.seq(body, increment());
  const Com loop = tree.while_(tree.make(Op::lt, tree.var(x), tree.num(total)), body);
  const Toolchain tools;
  Run run;
  while (state.KeepRunning()) run = tools.run(Engine::small_step, {}, loop, Store(1, Unset::zero));
  require(run.terminates() && run.store[x] == total, "wrong result");
  state.counters["steps"] = rate(run.steps);
}

}  // namespace

void add_growth() {
  add_pass("parser", parses);
  add_pass("compiler", compiles);
  add_pass("dce", eliminates);
  // The papers' generator refuses longer programs. `verify` uses the other.
  add_pass("vcg", generates_conditions, long_text, 100'000);
  add_pass("obligations", generates_obligations);
  add_pass("analyser", analyses);
  add_pass("dce-many-variables", eliminates, wide_text);
  add_pass("analyser-many-variables", analyses, wide_text);
  add("step/small-step", time_small_steps)->RangeMultiplier(10)->Range(100, 1'000'000);
}

}  // namespace imp::bench
