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

Int logical_literal(Model model, const Int& n) { return model.fit(n).value_or(n); }

Int logical_operation(Model model, Op op, const Int& a, const Int& b) {
  if (!both_small(a, b) && a.bits() + b.bits() > Budget().bits) throw FormulaTooLarge();
  switch (op) {
    case Op::add: return logical_literal(model, a + b);
    case Op::sub: return logical_literal(model, a - b);
    case Op::mul: return logical_literal(model, a * b);
    case Op::div: return b == 0 ? 0 : logical_literal(model, quotient(a, b, model.division));
    default: return b == 0 ? a : remainder(a, b, model.division);
  }
}

Store overlay(const Store& r, const Store& g) {
  Store total = r;
  for (const Var x : r.all()) {
    if (!r.has(x)) total.set(x, index(x) < g.size() && g.has(x) ? g[x] : Int());
  }
  return total;
}

Int Valuation::value(Term e, const Store& store) {
  store_ = &store;
  ++round_;
  if (known_.size() < e.tree().size()) known_.resize(e.tree().size());
  return evaluate(e);
}

Int Valuation::evaluate(Term t) {
  if (t.is(Op::var))
    return index(t.var()) < store_->size() && store_->has(t.var()) ? (*store_)[t.var()] : Int();
  if (t.is(Op::num)) return logical_literal(model_, t.value());
  Known& known = known_[index(t.id())];
  if (known.round != round_) known = {round_, compute(t)};
  return known.value;
}

// A condition's value is 1 or 0.
Int Valuation::compute(Term t) {
  const auto holds = [&](Term p) { return evaluate(p) != 0; };
  const auto truth = [](bool b) { return Int(b ? 1 : 0); };
  switch (t.op()) {
    case Op::true_: return 1;
    case Op::false_: return 0;
    case Op::call: return evaluate(t.expansion());
    case Op::ite: return evaluate(holds(t.guard()) ? t.then_branch() : t.else_branch());
    case Op::not_: return truth(!holds(t.operand()));
    case Op::and_: return truth(holds(t.left()) && holds(t.right()));
    case Op::or_: return truth(holds(t.left()) || holds(t.right()));
    case Op::implies: return truth(!holds(t.left()) || holds(t.right()));
    default: break;
  }
  const Int a = evaluate(t.left());
  const Int b = evaluate(t.right());
  return is_comparison(t.op()) ? truth(compare(t.op(), a, b))
                               : logical_operation(model_, t.op(), a, b);
}

}  // namespace imp
