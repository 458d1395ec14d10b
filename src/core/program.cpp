#include "src/core/program.hpp"

#include <span>

#include "src/core/walk.hpp"

namespace imp {

Program blank_like(const Program& like) {
  Program blank;
  blank.names = like.names;
  blank.declared = like.declared;
  return blank;
}

void copy_predicates(const Program& from, Program& to) {
  to.predicates = from.predicates;
  for (Predicate& predicate : to.predicates)
    predicate.body = to.tree.copy(from.tree[predicate.body]).id();
}

Program erased(const Program& program) {
  Program result = blank_like(program);
  result.set_body(erase(result.tree, program.body()));
  return result;
}

Program compacted(const Program& program) {
  Program result = blank_like(program);
  result.tree.reserve(program.tree.size());
  result.set_body(program.body());
  result.set_pre(program.pre());
  result.set_post(program.post());
  copy_predicates(program, result);
  return result;
}

VarSet named_variables(const Program& program) {
  VarSet variables = program.declared;
  program.for_each_part([&](Term part) { variables |= named_variables(part); });
  return variables;
}

Term transplant(Term t, const Names& from, Program& into) {
  return rewrite(into.tree, t, [&](Term node) -> Term {
    if (node.is(Op::call)) return transplant(Bexp(node).expansion(), from, into);
    if (!node.is(Op::var) && !node.is(Op::assign)) return Term();
    const Var x = into.names.intern(from[node.var()]);
    if (node.is(Op::var)) return into.tree.var(x);
    return into.tree.assign(x, transplant(Com(node).expression(), from, into));
  });
}

Term instantiate(Program& program, std::size_t predicate, std::span<const Term> arguments) {
  Tree& tree = program.tree;
  const Term expansion = rewrite(tree, tree[program.predicates[predicate].body], [&](Term t) {
    const bool is_parameter = t.is(Op::var) && index(t.var()) >= Predicate::kFirstParameter;
    return is_parameter ? tree.copy(arguments[index(t.var()) - Predicate::kFirstParameter])
                        : Term();
  });
  Term list;
  for (std::size_t i = arguments.size(); i-- > 0;)
    list = tree.make(Op::argument, arguments[i], list);
  return tree.call(predicate, expansion, list);
}

}  // namespace imp
