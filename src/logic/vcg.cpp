#include "src/logic/vcg.hpp"

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"

namespace imp {

Term ConditionGenerator::under(const Logic& logic, Com c, bool guard_value, Term p) const {
  return both(logic.tree, guard_value ? c.guard() : logic.tree.make(Op::not_, c.guard()), p);
}

Term ConditionGenerator::wp_assign(const Logic& logic, Com c, Term q) const {
  const Term safe = safety(logic.tree, logic.model, c.expression());
  return both(logic.tree, safe, logic.substitution.subst(logic.tree, q, c.var(), c.expression()));
}

Term ConditionGenerator::wp_seq(const Logic& logic, Com c, Term q, Conditions& out) const {
  for (const Com part : statements_backwards(c)) q = generate(logic, part, q, out);
  return q;
}

Term ConditionGenerator::wp_if(const Logic& logic, Com c, Term q, Conditions& out) const {
  const Term yes = under(logic, c, true, generate(logic, c.then_branch(), q, out));
  const Term no = under(logic, c, false, generate(logic, c.else_branch(), q, out));
  const Term safe = safety(logic.tree, logic.model, c.guard());
  return both(logic.tree, safe, logic.tree.make(Op::or_, yes, no));
}

Term ConditionGenerator::wp_while(const Logic& logic, Com c, Term q, Conditions& out) const {
  Tree& tree = logic.tree;
  const Term p = or_true(tree, c.invariant());
  const Term before_body = generate(logic, c.body(), p, out);
  if (const Term safe = safety(tree, logic.model, c.guard()))
    out.push_back(tree.make(Op::implies, p, safe));
  out.push_back(tree.make(Op::implies, under(logic, c, false, p), q));
  out.push_back(tree.make(Op::implies, under(logic, c, true, p), before_body));
  return p;
}

Term ConditionGenerator::wp_assert(const Logic& logic, Com c, Term q, Conditions& out) const {
  out.push_back(logic.tree.make(Op::implies, c.assertion(), q));
  return c.assertion();
}

Term ConditionGenerator::generate(const Logic& logic, Com c, Term q, Conditions& out) const {
  switch (c.kind()) {
    case ComKind::assign: return wp_assign(logic, c, q);
    case ComKind::seq: return wp_seq(logic, c, q, out);
    case ComKind::if_: return wp_if(logic, c, q, out);
    case ComKind::while_: return wp_while(logic, c, q, out);
    // The papers' triples speak of every run, so they gain nothing from an `assume`.
    case ComKind::assert_: return c.is_assumption() ? q : wp_assert(logic, c, q, out);
    case ComKind::skip:
    case ComKind::print: return q;
  }
  no_such_case();
}

Term ConditionGenerator::wp(const Logic& logic, Com c, Term q) const {
  Conditions ignored;
  return generate(logic, c, q, ignored);
}

Conditions ConditionGenerator::vcg(const Logic& logic, Com c, Term q) const {
  Conditions conditions;
  generate(logic, c, q, conditions);
  return conditions;
}

Conditions ConditionGenerator::vcgen(const Logic& logic, Term p, Com c, Term q) const {
  Conditions conditions;
  const Term weakest = generate(logic, c, q, conditions);
  conditions.insert(conditions.begin(), logic.tree.make(Op::implies, p, weakest));
  return conditions;
}

}  // namespace imp
