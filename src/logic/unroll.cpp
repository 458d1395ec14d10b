#include "src/logic/unroll.hpp"

#include "src/logic/assertion.hpp"
#include "src/syntax/walk.hpp"

namespace imp {

Unroller::Unroller(Tree& tree, Model model, std::size_t variables, VarSet given)
    : tree_(tree),
      model_(model),
      variables_(variables),
      given_(std::move(given)),
      symbolic_(tree, model, 2 * variables) {}

Term Unroller::has_value(Var x) {
  return may_be_unset(x) ? tree_.make(Op::eq, tree_.var(presence(x)), tree_.num(1)) : Term();
}

Term Unroller::starts_in(Term pre) {
  const auto is_zero = [&](Var x) { return tree_.make(Op::eq, tree_.var(x), tree_.num(0)); };
  std::vector<Term> facts = {symbolic_.start(pre).path};
  for (const Var x : Variables{variables_}) {
    if (const Term is_set = has_value(x))
      facts.push_back(tree_.make(Op::or_, is_set, both(tree_, is_zero(x), is_zero(presence(x)))));
  }
  return all_of(tree_, facts);
}

Term Unroller::agree(Var x, const SymbolicState& a, const SymbolicState& b) {
  const auto equal = [&](Var y) {
    const Term in_a = symbolic_.value(y, a);
    return symbolic_.make(Op::eq, in_a, symbolic_.value(y, b));
  };
  const Term same_value = equal(x);
  return may_be_unset(x) ? symbolic_.make(Op::and_, same_value, equal(presence(x))) : same_value;
}

Store Unroller::start_of(Store solution) const {
  solution.extend(2 * variables_, Unset::zero);
  Store start(variables_, model_.unset);
  for (const Var x : start.all()) {
    if (!may_be_unset(x) || solution[presence(x)] == 1) start.set(x, solution[x]);
  }
  return start;
}

Term Unroller::unless(Term fact, const SymbolicState& s) {
  return symbolic_.make(Op::and_, s.path, symbolic_.make(Op::not_, fact));
}

void Unroller::require(Term safe, SymbolicState& s, Walk& walk) {
  if (!safe) return;
  const Term here = symbolic_.value(safe, s);
  if (here.is(Op::true_)) return;
  walk.wrong.push_back(unless(here, s));
  symbolic_.assume(here, s);
}

void Unroller::evaluate(Term t, SymbolicState& s, Walk& walk) {
  require(safety(tree_, model_, t, [&](Var x) { return has_value(x); }), s, walk);
}

void Unroller::assign(Term c, SymbolicState& s, Walk& walk) {
  evaluate(c.operand(), s, walk);
  if (model_.unset == Unset::error) require(has_value(c.var()), s, walk);
  symbolic_.assign(c, s);
  if (may_be_unset(c.var())) s.values.set(presence(c.var()), tree_.num(1).id());
}

// Each turn lies inside the test before it, where a counter is still a constant.
void Unroller::loop(Term c, SymbolicState& s, Walk& walk) {
  constexpr std::size_t kMaxTurnsInAll = 20'000;  // Bounds nests, and loops that never end.
  std::vector<Symbolic::Fork> open;
  while (!s.path.is(Op::false_)) {
    evaluate(c.guard(), s, walk);
    Symbolic::Fork test = symbolic_.fork(c.guard(), s);
    if (test.yes.path.is(Op::false_)) break;
    const bool is_certain = test.test.is(Op::true_);
    if ((!is_certain && open.size() == walk.turns) || ++walk.turns_in_all > kMaxTurnsInAll) {
      walk.cut.push_back(test.yes.path);
      s = test.no;
      break;
    }
    s = test.yes;
    if (!is_certain) open.push_back(std::move(test));
    execute(c.body(), s, walk);
  }
  for (; !open.empty(); open.pop_back()) {
    open.back().yes = s;
    s = symbolic_.join(open.back());
  }
}

void Unroller::execute(Term c, SymbolicState& s, Walk& walk) {
  for (const Term part : Statements{c}) {
    if (s.path.is(Op::false_)) return;
    if (part.is(Op::seq)) {
      execute(part, s, walk);
    } else if (part.is(Op::assign)) {
      assign(part, s, walk);
    } else if (part.is(Op::assert_)) {
      walk.failed_asserts.push_back(unless(symbolic_.value(part.operand(), s), s));
    } else if (part.is(Op::if_)) {
      evaluate(part.guard(), s, walk);
      Symbolic::Fork test = symbolic_.fork(part.guard(), s);
      execute(part.then_branch(), test.yes, walk);
      execute(part.else_branch(), test.no, walk);
      s = symbolic_.join(test);
    } else if (part.is(Op::while_)) {
      loop(part, s, walk);
    }
  }
}

Unrolled Unroller::unroll(Term c, const VarSet& declared, std::size_t turns) {
  SymbolicState s = symbolic_.start({});
  for (const Var x : declared.elements()) s.values.set(presence(x), tree_.num(1).id());
  Walk walk{turns};
  execute(c, s, walk);
  return {s, any_of(tree_, walk.wrong), any_of(tree_, walk.failed_asserts),
          any_of(tree_, walk.cut)};
}

}  // namespace imp
