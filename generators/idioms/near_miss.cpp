#include "generators/idioms/near_miss.hpp"

#include <array>
#include <vector>

#include "src/core/walk.hpp"

namespace imp {
namespace {

Term edited_operation(Rng& rng, Tree& tree, Term t) {
  const Term a = t.left();
  const Term b = t.right();
  const auto can_rotate = [&](Term inner) {
    return !is_comparison(t.op()) && is_binary(inner.op()) && !is_comparison(inner.op());
  };
  if (can_rotate(a) && rng.percent(40))
    return tree.make(a.op(), a.left(), tree.make(t.op(), a.right(), b));
  if (can_rotate(b) && rng.percent(40))
    return tree.make(b.op(), tree.make(t.op(), a, b.left()), b.right());
  return rng.coin() ? tree.make(t.op(), b, a) : tree.make(neighbour(rng, t.op()), a, b);
}

Term edited_node(Rng& rng, ExpressionGenerator& terms, Tree& tree, Term t) {
  if (t.is(Op::num))
    return terms.literal(rng.percent(25) ? -t.value() : t.value() + (rng.coin() ? 1 : -1)).term;
  if (t.is(Op::var))
    return rng.percent(85) ? tree.var(terms.any_variable()) : terms.literal(terms.constant()).term;
  if (is_binary(t.op())) return edited_operation(rng, tree, t);
  if (t.is(Op::not_)) return t.left();
  if (t.is(Op::assign)) return tree.assign(terms.any_variable(), t.left());
  if (t.is(Op::if_)) return tree.if_(Com(t).guard(), Com(t).else_branch(), Com(t).then_branch());
  if (!t.is(Op::seq)) return t;
  std::vector<Com> parts = statement_list(Com(t));
  std::swap(parts[0], parts[1]);
  return tree.sequence(parts);
}

}  // namespace

Op neighbour(Rng& rng, Op op) {
  if (is_comparison(op)) return rng.pick(kComparisons);
  if (is_connective(op)) return op == Op::and_ ? Op::or_ : Op::and_;
  if (is_division(op)) return op == Op::div ? Op::mod : Op::div;
  if (op == Op::mul) return rng.percent(75) ? op : rng.pick(kArithmetic);
  return op == Op::add ? Op::sub : Op::add;
}

Term near_miss(Rng& rng, ExpressionGenerator& terms, Tree& tree, Term t) {
  const Term copy = tree.copy(t);
  const Term place = rng.pick(nodes_where(copy, [](Op) { return true; }));
  tree.overwrite(place.id(), edited_node(rng, terms, tree, place));
  return copy;
}

}  // namespace imp
