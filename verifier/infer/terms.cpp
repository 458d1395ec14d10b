#include "verifier/infer/terms.hpp"

#include <algorithm>
#include <array>
#include <ranges>
#include <set>

#include "src/core/walk.hpp"

namespace imp {

std::vector<Term> conjuncts(Term p) {
  std::vector<Term> parts;
  for (std::vector<Term> open = {p}; !open.empty();) {
    const Term t = open.back();
    open.pop_back();
    if (!t || t.is(Op::true_)) continue;
    if (t.is(Op::and_)) {
      open.insert(open.end(), {t.right(), t.left()});
    } else {
      parts.push_back(t);
    }
  }
  return parts;
}

Term negation(Tree& tree, Term p) {
  if (p.is(Op::not_)) return p.left();
  return is_comparison(p.op()) ? tree.make(negated(p.op()), p.left(), p.right())
                               : tree.make(Op::not_, p);
}

Term as_a_test(Tree& tree, Term p) {
  return rewrite(tree, p, [&](Term t) -> Term {
    if (t.is(Op::call)) return as_a_test(tree, Bexp(t).expansion());
    if (!t.is(Op::implies)) return is_comparison(t.op()) ? t : Term();
    const Term unless = negation(tree, as_a_test(tree, t.left()));
    return tree.make(Op::or_, unless, as_a_test(tree, t.right()));
  });
}

bool is_within(Term t, std::size_t nodes) {
  for (std::vector<Term> open = {t}; !open.empty();) {
    const Term next = open.back();
    open.pop_back();
    if (!next) continue;
    if (nodes-- == 0) return false;
    for (std::size_t i = 0; i < kMaxChildren; ++i) open.push_back(next.child(i));
  }
  return true;
}

bool is_nonlinear(Term t) {
  const auto varies = [](Term e) { return named_variables(e) != VarSet(); };
  return std::ranges::any_of(nodes_where(t, [](Op op) { return is_arithmetic(op); }), [&](Term e) {
    return (is_division(e.op()) || (e.is(Op::mul) && varies(e.left()))) && varies(e.right());
  });
}

void add_once(std::vector<Term>& terms, Term t) {
  if (std::ranges::none_of(terms, [&](Term other) { return same(t, other); })) terms.push_back(t);
}

std::vector<Int> constants_of(const Program& program) {
  std::set<Int> constants = {0};
  program.for_each_part([&](Term part) {
    for (const Term n : nodes_of(part, Op::num)) constants.insert(n.value());
  });
  return {constants.begin(), constants.end()};
}

VarSet assigned_variables(Com c) {
  VarSet assigned;
  for (const Term assignment : nodes_of(c, Op::assign)) assigned.insert(assignment.var());
  return assigned;
}

bool are_disjoint(VarSet a, const VarSet& b) {
  a &= b;
  return a == VarSet();
}

Term comparison(Tree& tree, Op op, const Polynomial& p, std::span<const Term> factors) {
  std::array<Term, 2> sides;
  for (const auto& [monomial, n] : p.terms()) {
    Term product = monomial.empty() || abs(n) != 1 ? tree.num(abs(n)) : Term();
    for (const std::size_t i : std::views::reverse(monomial))
      product = product ? tree.make(Op::mul, product, factors[i]) : factors[i];
    Term& side = sides[n > 0 ? 0 : 1];
    side = side ? tree.make(Op::add, side, product) : product;
  }
  for (Term& side : sides) side = side ? side : tree.num(0);
  return sides[0].is(Op::num) ? tree.make(mirrored(op), sides[1], sides[0])
                              : tree.make(op, sides[0], sides[1]);
}

Term comparison(Tree& tree, Op op, Term left, Term right, const Int& bound) {
  if (op == Op::le && bound == -1 && !right.is(Op::num)) return tree.make(Op::lt, left, right);
  if (op == Op::ge && bound == 1 && !right.is(Op::num)) return tree.make(Op::gt, left, right);
  const auto side = [](Term t, std::size_t i) {
    return t.is(Op::num) ? Polynomial(t.value()) : Polynomial::factor(i);
  };
  return comparison(tree, op, side(left, 0) - side(right, 1) - Polynomial(bound),
                    std::array{left, right});
}

}  // namespace imp
