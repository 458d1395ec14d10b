// The baseline for checking: programs from RapidCheck's combinators.
// They are only generated. Nothing makes them terminate, and nothing runs them.

#include <array>
#include <memory>
#include <utility>

#include <rapidcheck.h>

#include "bench/suite.hpp"
#include "src/core/op.hpp"

namespace imp::bench {
namespace {

struct Cell;
using Ast = std::shared_ptr<const Cell>;

struct Cell {
  Op op;
  int payload;
  std::array<Ast, 3> children;
};

std::size_t cells_in(const Ast& ast) {
  if (!ast) return 0;
  std::size_t count = 1;
  for (const Ast& child : ast->children) count += cells_in(child);
  return count;
}

template <class... Children>
rc::Gen<Ast> cell(rc::Gen<Op> op, rc::Gen<int> payload, Children... children) {
  const auto make = [](Op o, int p, const auto&... asts) {
    return std::make_shared<const Cell>(Cell{o, p, {asts...}});
  };
  return rc::gen::apply(make, std::move(op), std::move(payload), std::move(children)...);
}

template <class... Children>
rc::Gen<Ast> branch(rc::Gen<Op> op, Children... children) {
  const auto make = [](Op o, const auto&... asts) {
    return std::make_shared<const Cell>(Cell{o, 0, {asts...}});
  };
  return rc::gen::apply(make, std::move(op), std::move(children)...);
}

rc::Gen<int> any_variable() { return rc::gen::inRange(0, 4); }

rc::Gen<Ast> any_expression(int depth) {
  rc::Gen<Ast> leaf = rc::gen::oneOf(cell(rc::gen::just(Op::num), rc::gen::inRange(-10, 10)),
                                     cell(rc::gen::just(Op::var), any_variable()));
  if (depth == 0) return leaf;
  const rc::Gen<Ast> operand = rc::gen::lazy([depth] { return any_expression(depth - 1); });
  return rc::gen::oneOf(leaf, branch(rc::gen::elementOf(kArithmetic), operand, operand));
}

rc::Gen<Ast> any_command(int depth) {
  const rc::Gen<Ast> value = rc::gen::lazy([] { return any_expression(2); });
  rc::Gen<Ast> assignment = cell(rc::gen::just(Op::assign), any_variable(), value);
  if (depth == 0) return assignment;
  const rc::Gen<Ast> guard = branch(rc::gen::elementOf(kComparisons), value, any_expression(1));
  const rc::Gen<Ast> part = any_command(depth - 1);
  return rc::gen::oneOf(assignment, branch(rc::gen::just(Op::seq), part, part),
                        branch(rc::gen::just(Op::if_), guard, part, part),
                        branch(rc::gen::just(Op::while_), guard, part));
}

void time_combinators(benchmark::State& state) {
  const rc::Gen<Ast> programs = any_command(4);
  rc::Random random;
  std::size_t nodes = 0;
  while (state.KeepRunning()) nodes += cells_in(programs(random.split()).value());
  state.counters["cases"] = rate(1);
  state.counters["nodes"] = mean(nodes);
}

}  // namespace

void add_combinators() { add("peer/rapidcheck/generate", time_combinators); }

}  // namespace imp::bench
