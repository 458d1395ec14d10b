#include "src/logic/substitution.hpp"

#include "src/logic/assertion.hpp"

namespace imp {

Term Substitution::a_subst(Term p, Job& job) const {
  if (p.is(Op::var) && p.var() == job.x) return job.e;
  if (!p.child(0)) return p;
  if (const Term known = job.done.find(p)) return known;
  Children children;
  bool changed = false;
  for (std::size_t i = 0; i < kMaxChildren && p.child(i); ++i) {
    children[i] = a_subst(p.child(i), job);
    changed |= children[i].id() != p.child(i).id();
  }
  return job.done.keep(p, changed ? job.tree.rebuild(p, children) : p);
}

Term Substitution::subst(Tree& tree, Term p, Var x, Term e) const {
  // The papers' wp doubles at each conditional; `obligations` is the one for long programs.
  constexpr std::size_t kMaxSubstitutedNodes = 200'000;
  if (tree.size() > kMaxSubstitutedNodes) throw FormulaTooLarge();
  Job job{tree, x, tree.own(e)};
  return a_subst(tree.own(p), job);
}

}  // namespace imp
