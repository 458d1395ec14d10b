#include "properties/oracles/near_misses.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "src/core/walk.hpp"

namespace imp {
namespace {

Term slipped(Rng& rng, Tree& out, Term t, std::size_t variables) {
  const auto another = [&](const auto& ops) {
    Op op = t.op();
    while (op == t.op()) op = rng.pick(ops);
    return out.make(op, t.left(), t.right());
  };
  const auto other_variable = [&] {
    return Var((index(t.var()) + 1 + rng.below(variables - 1)) % variables);
  };
  if (t.is(Op::num)) return out.num(t.value() + 1);
  if (t.is(Op::var) && variables > 1) return out.var(other_variable());
  if (t.is(Op::assign) && variables > 1) return out.assign(other_variable(), t.left());
  if (t.is(Op::add) || t.is(Op::sub)) return another(std::array{Op::add, Op::sub});
  if (is_arithmetic(t.op())) return another(kArithmetic);
  if (is_comparison(t.op())) return another(kComparisons);
  if (is_connective(t.op())) return another(std::array{Op::and_, Op::or_});
  if (is_expression(t.op())) return out.num(1);
  if (is_condition(t.op())) return out.truth(!t.is(Op::true_));
  return t.is(Op::skip) ? out.assign(Var{}, out.num(1)) : out.skip();
}

}  // namespace

Rng choices_of(const Case& c) {
  return Rng::for_case(c.choice, to_flags(c.model), c.store.hash() + size(c.body()));
}

plain::Values store_by_name(const Case& c, const Names& names, Rng& rng) {
  const plain::Values given = plain::values(c.store);
  plain::Values store;
  for (const Var x : names.all()) {
    const std::optional<Var> own = c.names().find(names[x]);
    store.push_back(own ? given[index(*own)] : plain::Number(rng.below(3)));
  }
  return store;
}

plain::Number edge_number(Rng& rng, std::size_t max_bits) {
  if (rng.percent(30)) return rng.between(-9, 9);
  constexpr auto kEdges =
      std::to_array<std::size_t>({7, 8, 15, 31, 32, 52, 53, 61, 62, 63, 64, 65, 127, 128});
  const std::size_t bits = rng.percent(75) ? rng.pick(kEdges) : rng.below(max_bits);
  plain::Number n = plain::power_of_two(std::min(bits, max_bits));
  if (rng.percent(30)) n = n * rng.next() >> 64U;
  n += rng.between(-2, 2);
  return rng.coin() ? n : plain::Number(-n);
}

plain::Number edge_value(Rng& rng, Model model) {
  const unsigned width = plain::width(model.ints);
  if (width > 0 && rng.percent(30)) {
    const plain::Number half = plain::power_of_two(width - 1);
    const std::int64_t inward = rng.percent(70) ? 0 : 1;
    return rng.coin() ? plain::Number(half - 1 - inward) : plain::Number(inward - half);
  }
  for (;;) {
    plain::Number n =
        rng.percent(30) ? rng.between(-2, 2) : edge_number(rng, width > 0 ? width : 130);
    if (plain::is_value(model.ints, n)) return n;
  }
}

Term with_one_slip(Rng& rng, Tree& out, Term t, std::size_t variables) {
  const NodeId place =
      rng.pick(nodes_where(t, [](Op op) { return op != Op::seq && op != Op::argument; })).id();
  return rewrite(out, t, [&](Term node) {
    return node.id() == place ? slipped(rng, out, node, variables) : Term();
  });
}

Com with_statement(Rng& rng, Tree& out, Com c, Term extra) {
  const NodeId place = rng.pick(nodes_where(c, is_statement)).id();
  return Com(rewrite(out, c, [&](Term node) -> Term {
    return node.id() == place ? out.seq(extra, node) : Term();
  }));
}

void add_assumption(Rng& rng, Program& program) {
  Tree& tree = program.tree;
  const Term x = tree.var(Var(rng.below(program.names.size())));
  const Term assumption = tree.assume(tree.make(Op::gt, x, tree.num(0)));
  program.set_body(with_statement(rng, tree, program.body(), assumption));
}

bool are_equal_trees(Term a, Term b) {
  if (!a || !b) return !a && !b;
  if (a.op() != b.op()) return false;
  if (a.is(Op::num)) return plain::number(a.value()) == plain::number(b.value());
  if (a.var() != b.var()) return false;
  for (std::size_t i = 0; i < kMaxChildren; ++i) {
    if (!are_equal_trees(a.child(i), b.child(i))) return false;
  }
  return true;
}

}  // namespace imp
