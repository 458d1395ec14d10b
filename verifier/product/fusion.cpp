#include "verifier/product/fusion.hpp"

#include <array>
#include <map>

#include "src/core/walk.hpp"
#include "verifier/infer/terms.hpp"
#include "verifier/product/component.hpp"

namespace imp {
namespace {

Com with_variables(Tree& tree, Com c, const std::map<Var, Var>& renaming) {
  const auto variable = [&](Var x) { return renaming.contains(x) ? renaming.at(x) : x; };
  const auto in_terms = [&](Term t) {
    return t.is(Op::var) ? tree.var(variable(t.var())) : Term();
  };
  return Com(rewrite(tree, c, [&](Term t) -> Term {
    return t.is(Op::assign) ? tree.assign(variable(t.var()), rewrite(tree, t.left(), in_terms))
                            : in_terms(t);
  }));
}

}  // namespace

std::optional<std::vector<Com>> fused(const ProductRules& rules, Program& program, Com first,
                                      std::span<const Com> between, Com second) {
  if (loop_depth(first) > 1 || loop_depth(second) > 1) return std::nullopt;
  // A variable that both use, such as a counter, must be set afresh between them.
  VarSet stale = assigned_variables(first);
  VarSet afresh;
  for (const Com c : between) {
    if (!c.is(Op::assign) || !are_disjoint(named_variables(c.expression()), stale))
      return std::nullopt;
    stale.erase(c.var());
    afresh.insert(c.var());
  }
  VarSet disturbed = assigned_variables(second);
  for (const Var x : afresh.elements()) disturbed.erase(x);
  if (!are_disjoint(named_variables(second), stale) ||
      !are_disjoint(named_variables(first), disturbed))
    return std::nullopt;

  Tree& tree = program.tree;
  std::vector<Com> out;
  std::map<Var, Var> renaming;
  for (const Var x : afresh.elements()) {
    renaming[x] = fresh_variable(program.names, program.names[x] + "_later");
    out.push_back(tree.assign(renaming[x], tree.var(x)));
  }
  for (const Com c : between) out.push_back(with_variables(tree, c, renaming));
  const Com later = with_variables(tree, second, renaming);
  out.push_back(tree.while_(first.guard(),
                            tree.sequence(std::array<Term, 3>{tree.make(Op::assert_, later.guard()),
                                                              first.body(), later.body()})));
  out.push_back(rules.no_more_turns(tree, later.guard()));
  for (const auto& [x, copy] : renaming) out.push_back(tree.assign(x, tree.var(copy)));
  return out;
}

}  // namespace imp
