#include "src/logic/assertion.hpp"

#include "src/semantics/execution.hpp"

namespace imp {
namespace {

Term balanced(Tree& tree, Op op, std::span<const Term> terms) {
  if (terms.empty()) return tree.truth(op == Op::and_);
  if (terms.size() == 1) return tree.own(terms[0]);
  // Short lists lean left, which prints without brackets.
  const std::size_t half = terms.size() <= 64 ? terms.size() - 1 : terms.size() / 2;
  const Term left = balanced(tree, op, terms.first(half));
  return tree.make(op, left, balanced(tree, op, terms.subspan(half)));
}

}  // namespace

Term both(Tree& tree, Term p, Term q) {
  if (!p || !q) return p ? p : q;
  return tree.make(Op::and_, p, q);
}

Term all_of(Tree& tree, std::span<const Term> terms) { return balanced(tree, Op::and_, terms); }
Term any_of(Tree& tree, std::span<const Term> terms) { return balanced(tree, Op::or_, terms); }
Term or_true(Tree& tree, Term p) { return p ? tree.own(p) : tree.truth(true); }

Term safety(Tree& tree, Model model, Term t, const VarSet* defined) {
  return safety(tree, model, t, [&](Var x) {
    return defined == nullptr || defined->contains(x) ? Term() : tree.truth(false);
  });
}

Term safety(Tree& tree, Model model, Term t, const std::function<Term(Var)>& has_value) {
  if (!t) return t;
  if (t.is(Op::var)) return has_value(t.var());
  if (t.is(Op::num)) return model.fit(t.value()) ? Term() : tree.truth(false);
  const Term first = safety(tree, model, t.left(), has_value);
  Term second = safety(tree, model, t.right(), has_value);
  if (second && t.is(Op::and_)) second = tree.make(Op::implies, t.left(), second);
  if (second && t.is(Op::or_)) second = tree.make(Op::or_, t.left(), second);
  Term safe = both(tree, first, second);
  if (is_division(t.op()) &&
      (!t.right().is(Op::num) || logical_literal(model, t.right().value()) == 0)) {
    safe = both(tree, safe, tree.make(Op::ne, t.right(), tree.num(0)));
  }
  if (model.is_checked() && is_arithmetic(t.op()) && !t.is(Op::mod)) {
    safe = both(tree, safe, tree.make(Op::le, tree.num(model.least_word()), t));
    safe = both(tree, safe, tree.make(Op::le, t, tree.num(model.greatest_word())));
  }
  return safe;
}

Int logical_operation(Model model, Op op, const Int& a, const Int& b) {
  if (!both_small(a, b) && a.bits() + b.bits() > Budget().bits) throw FormulaTooLarge();
  if (is_division(op) && b == 0) return op == Op::div ? 0 : a;
  return logical_literal(model, exact_result(op, a, b, model.division));
}

Store overlay(const Store& r, const Store& g) {
  Store total = r;
  for (const Var x : r.all()) {
    if (!r.has(x)) total.set(x, index(x) < g.size() && g.has(x) ? g[x] : Int());
  }
  return total;
}

// Most operands are stored somewhere already, and cost no call.
[[gnu::always_inline]] inline const Int& Valuation::evaluate(Term t) {
  if (t.is(Op::var) && index(t.var()) < store_->size() && store_->has(t.var()))
    return (*store_)[t.var()];
  if (t.is(Op::num) && model_.contains(t.value())) return t.value();
  const Known& known = known_[index(t.id())];
  return known.round == round_ ? known.value : remember(t);
}

Int Valuation::value(Term e, const Store& store) {
  store_ = &store;
  ++round_;
  if (known_.size() < e.tree().size()) known_.resize(e.tree().size());
  return evaluate(e);
}

const Int& Valuation::remember(Term t) {
  Known& known = known_[index(t.id())];
  known = {round_, is_expression(t.op()) ? compute(Aexp(t)) : Int(compute(Bexp(t)) ? 1 : 0)};
  return known.value;
}

Int Valuation::compute(Aexp e) {
  switch (e.kind()) {
    case AexpKind::var: return 0;  // It has no value.
    case AexpKind::num: return logical_literal(model_, e.value());
    case AexpKind::arithmetic:
      return logical_operation(model_, e.op(), evaluate(e.left()), evaluate(e.right()));
    case AexpKind::ite: return evaluate(evaluate(e.condition()) != 0 ? e.if_true() : e.if_false());
  }
  no_such_case();
}

bool Valuation::compute(Bexp p) {
  const auto holds = [&](Bexp q) { return evaluate(q) != 0; };
  switch (p.kind()) {
    case BexpKind::true_: return true;
    case BexpKind::false_: return false;
    case BexpKind::comparison: return compare(p.op(), evaluate(p.lhs()), evaluate(p.rhs()));
    case BexpKind::not_: return !holds(p.operand());
    case BexpKind::and_: return holds(p.left()) && holds(p.right());
    case BexpKind::or_: return holds(p.left()) || holds(p.right());
    case BexpKind::implies: return !holds(p.left()) || holds(p.right());
    case BexpKind::call: return holds(p.expansion());
  }
  no_such_case();
}

}  // namespace imp
