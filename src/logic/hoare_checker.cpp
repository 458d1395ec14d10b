#include "src/logic/hoare_checker.hpp"

#include <algorithm>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"

namespace imp {

bool HoareChecker::Check::entails(Term p, Term q) const {
  return p.id() == q.id() || valid(logic.tree.make(Op::implies, p, q));
}

bool HoareChecker::Check::is_guarded(Term p, Com c, bool guard_value, Term rest) {
  if (!p.is(Op::and_) || !same(p.right(), rest)) return false;
  if (guard_value) return same(p.left(), c.guard());
  return p.left().is(Op::not_) && same(Bexp(p.left()).operand(), c.guard());
}

bool HoareChecker::Check::guard_is_safe(const Proof& d) const {
  const Term safe = safety(logic.tree, logic.model, d.command.guard());
  return !safe || entails(d.pre, safe);
}

bool HoareChecker::triple_assign(const Check& check, const Proof& d) const {
  const auto& [tree, model, substitution] = check.logic;
  const Term e = d.command.expression();
  return same(d.pre, both(tree, safety(tree, model, e),
                          substitution.subst(tree, d.post, d.command.var(), e)));
}

bool HoareChecker::triple_seq(const Proof& d, const Proof& d1, const Proof& d2) const {
  return same(d1.pre, d.pre) && same(d1.post, d2.pre) && same(d2.post, d.post);
}

bool HoareChecker::triple_if(const Check& check, const Proof& d, const Proof& d1,
                             const Proof& d2) const {
  return Check::is_guarded(d1.pre, d.command, true, d.pre) && same(d1.post, d.post) &&
         Check::is_guarded(d2.pre, d.command, false, d.pre) && same(d2.post, d.post) &&
         check.guard_is_safe(d);
}

bool HoareChecker::triple_while(const Check& check, const Proof& d, const Proof& body) const {
  return Check::is_guarded(body.pre, d.command, true, d.pre) && same(body.post, d.pre) &&
         Check::is_guarded(d.post, d.command, false, d.pre) && check.guard_is_safe(d);
}

bool HoareChecker::triple_consequence(const Check& check, const Proof& d,
                                      const Proof& inner) const {
  return check.entails(d.pre, inner.pre) && check.entails(inner.post, d.post);
}

bool HoareChecker::last_rule_holds(const Check& check, const Proof& d) const {
  const Com c = d.command;
  const auto proves = [&](std::initializer_list<Term> parts) {
    return std::ranges::equal(d.premises, parts, same, &Proof::command);
  };
  switch (d.rule) {
    case HoareRule::triple_skip: return acts_as_skip(c.op()) && proves({}) && same(d.pre, d.post);
    case HoareRule::triple_assign: return c.is(Op::assign) && proves({}) && triple_assign(check, d);
    case HoareRule::triple_seq:
      return c.is(Op::seq) && proves({c.first(), c.second()}) &&
             triple_seq(d, d.premises[0], d.premises[1]);
    case HoareRule::triple_if:
      return c.is(Op::if_) && proves({c.then_branch(), c.else_branch()}) &&
             triple_if(check, d, d.premises[0], d.premises[1]);
    case HoareRule::triple_while:
      return c.is(Op::while_) && proves({c.body()}) && triple_while(check, d, d.premises[0]);
    case HoareRule::triple_consequence:
      return proves({c}) && triple_consequence(check, d, d.premises[0]);
  }
  return false;
}

bool HoareChecker::accepts(const Logic& logic, const Oracle& valid, const Proof& proof) const {
  return last_rule_holds({logic, valid}, proof) &&
         std::ranges::all_of(proof.premises,
                             [&](const Proof& premise) { return accepts(logic, valid, premise); });
}

}  // namespace imp
