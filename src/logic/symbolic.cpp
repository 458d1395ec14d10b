#include "src/logic/symbolic.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/semantics/execution.hpp"

namespace imp {
namespace {

constexpr std::size_t kMaxFoldedBits = 16'384;

bool is_truth_value(Term p) { return p.is(Op::true_) || p.is(Op::false_); }

bool is_same_value(Term a, Term b) {
  return a.id() == b.id() || (!a.left() && !b.left() && same(a, b));
}

/// `t`, and what it adds to or subtracts from, and so on for a few steps.
std::vector<Term> bases_of(Term t, Model model) {
  constexpr std::size_t kMaxBases = 8;
  std::vector<Term> bases = {t};
  while (bases.size() < kMaxBases &&
         (t.is(Op::add) || (t.is(Op::sub) && model.ints != Ints::nat))) {
    t = t.left();
    bases.push_back(t);
  }
  return bases;
}

}  // namespace

Term Symbolic::fold(Op op, Term a, Term b) {
  if (op == Op::not_) return is_truth_value(a) ? tree_.truth(a.is(Op::false_)) : Term();
  if (op == Op::implies) {
    if (a.is(Op::false_)) return tree_.truth(true);
    return a.is(Op::true_) || b.is(Op::true_) ? b : Term();
  }
  if (is_connective(op)) {
    const Op neutral = op == Op::and_ ? Op::true_ : Op::false_;
    if (is_truth_value(a)) return a.is(neutral) ? b : a;
    if (is_truth_value(b)) return b.is(neutral) ? a : b;
    return {};
  }
  if (!b.is(Op::num)) return {};
  if (!a.is(Op::num)) return fold_offset(op, a, b);
  const Int n1 = logical_literal(model_, a.value());
  const Int n2 = logical_literal(model_, b.value());
  if (op == Op::mul && n1.bits() + n2.bits() > kMaxFoldedBits) return {};
  return is_comparison(op) ? tree_.truth(compare(op, n1, n2))
                           : tree_.num(logical_operation(model_, op, n1, n2));
}

// `(e + 1) - 3` is `e + -2`, so that a counter stays shallow however often it is stepped.
Term Symbolic::fold_offset(Op op, Term a, Term n) {
  if (op == Op::sub && model_.ints != Ints::nat) return make(Op::add, a, tree_.num(-n.value()));
  if (op != Op::add || !a.is(Op::add) || !a.right().is(Op::num)) return {};
  return tree_.make(Op::add, a.left(), make(Op::add, a.right(), n));
}

Term Symbolic::make(Op op, Term a, Term b) {
  if (tree_.size() > kMaxFormulaNodes) throw FormulaTooLarge();
  const Term folded = fold(op, a, b);
  return folded ? folded : tree_.make(op, a, b);
}

SymbolicState Symbolic::start(Term assumption) {
  SymbolicState s{{}, VarMap(variables_, NodeId::none)};
  s.path = value(or_true(tree_, assumption), s);
  return s;
}

Term Symbolic::value(Var x, const SymbolicState& s) {
  return s.values[x] == NodeId::none ? tree_.var(x) : tree_[s.values[x]];
}

Term Symbolic::value(Term t, const SymbolicState& s) {
  TermMemo done(tree_);
  return value(tree_.own(t), s, done);
}

Term Symbolic::value(Term t, const SymbolicState& s, TermMemo& done) {
  if (t.is(Op::var)) return s.values[t.var()] == NodeId::none ? t : value(t.var(), s);
  if (t.is(Op::call)) return value(Bexp(t).expansion(), s, done);
  if (!t.left()) return t;
  if (const Term known = done.find(t)) return known;
  const Term a = value(t.left(), s, done);
  return done.keep(t, make(t.op(), a, t.right() ? value(t.right(), s, done) : Term()));
}

Term Symbolic::safe(Term t, const SymbolicState& s, const VarSet* defined) {
  return value(or_true(tree_, safety(tree_, model_, t, defined)), s);
}

void Symbolic::assign(Com c, SymbolicState& s) {
  s.values.set(c.var(), value(c.expression(), s).id());
}

void Symbolic::havoc(Var x, SymbolicState& s) {
  s.values.set(x, tree_.var(Var(next_fresh_++)).id());
}

Symbolic::Fork Symbolic::fork(Term guard, const SymbolicState& s) {
  Fork fork{value(guard, s), s.path, {}, s, s};
  assume(fork.test, fork.yes);
  assume(make(Op::not_, fork.test), fork.no);
  fork.branch_paths = {fork.yes.path.id(), fork.no.path.id()};
  return fork;
}

Term Symbolic::excess(Term t, Term base) {
  if (is_same_value(t, base)) return tree_.num(0);
  return make(t.op(), excess(t.left(), base), t.right());
}

// `s + 1` or `s + 2` becomes `s + (1 or 2)`. A solver can bound such summands one by one, where a
// chain of choices between sums makes it try every path.
Term Symbolic::choice(Term test, Term a, Term b) {
  if (is_same_value(a, b)) return a;
  const std::vector<Term> under_b = bases_of(b, model_);
  for (const Term base : bases_of(a, model_)) {
    if (std::ranges::none_of(under_b, [&](Term t) { return is_same_value(t, base); })) continue;
    const Term yes = excess(a, base);
    return make(Op::add, base, tree_.make(Op::ite, test, yes, excess(b, base)));
  }
  return tree_.make(Op::ite, test, a, b);
}

SymbolicState Symbolic::join(const Fork& fork) {
  if (fork.yes.path.is(Op::false_)) return fork.no;
  if (fork.no.path.is(Op::false_)) return fork.yes;
  const bool assumed_nothing =
      fork.branch_paths == std::array{fork.yes.path.id(), fork.no.path.id()};
  return {assumed_nothing ? fork.path : make(Op::or_, fork.yes.path, fork.no.path),
          fork.yes.values.merged(fork.no.values, [&](Var x, NodeId, NodeId) {
            const Term a = value(x, fork.yes);
            return choice(fork.test, a, value(x, fork.no)).id();
          })};
}

SymbolicState Symbolic::either(SymbolicState a, SymbolicState b) {
  const Term is_first = tree_.make(Op::eq, tree_.var(Var(next_fresh_++)), tree_.num(0));
  assume(is_first, a);
  assume(make(Op::not_, is_first), b);
  return join({is_first, {}, {NodeId::none, NodeId::none}, std::move(a), std::move(b)});
}

}  // namespace imp
