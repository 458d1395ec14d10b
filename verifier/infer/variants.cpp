#include "verifier/infer/variants.hpp"

#include <algorithm>
#include <cstddef>

#include "src/core/walk.hpp"
#include "verifier/infer/terms.hpp"

namespace imp {
namespace {

Term distance(Tree& tree, Term from, Term to) {
  return from.is(Op::num) && from.value() == 0 ? to : tree.make(Op::sub, to, from);
}

/// What is not negative where `test` has this truth value.
void add_distances(Tree& tree, Term test, bool truth, std::vector<Term>& into) {
  if (test.is(Op::not_)) add_distances(tree, test.left(), !truth, into);
  if (is_connective(test.op())) {
    add_distances(tree, test.left(), truth, into);
    add_distances(tree, test.right(), truth, into);
  }
  if (!is_comparison(test.op())) return;
  const Op op = truth ? test.op() : negated(test.op());
  if (op != Op::gt && op != Op::ge) add_once(into, distance(tree, test.left(), test.right()));
  if (op != Op::lt && op != Op::le) add_once(into, distance(tree, test.right(), test.left()));
}

}  // namespace

std::vector<Term> guess_variants(Tree& tree, Com loop, Model model) {
  constexpr std::size_t kMaxVariants = 30;
  const VarSet assigned = assigned_variables(loop);
  const auto is_constant = [&](Term t) { return are_disjoint(named_variables(t), assigned); };

  std::vector<Term> of_guard;
  add_distances(tree, loop.guard(), true, of_guard);
  std::erase_if(of_guard, is_constant);
  std::vector<Term> distances = of_guard;
  for (const Com c : nodes_where<Com>(loop.body(), has_guard))
    add_distances(tree, c.guard(), true, distances);
  for (const Var x : assigned.elements()) add_once(distances, tree.var(x));
  std::erase_if(distances, is_constant);

  std::vector<Term> variants = of_guard;
  // A distance may wrap, but `-1 - x` only mirrors the words.
  for (const Var x :
       model.wraps() ? named_variables(loop.guard()).elements() : std::vector<Var>()) {
    if (assigned.contains(x))
      variants.insert(variants.end(), {tree.var(x), tree.make(Op::sub, tree.num(-1), tree.var(x))});
  }
  for (const Term test : nodes_of(loop.guard(), Op::ne)) {
    const Term gap = distance(tree, test.right(), test.left());
    variants.push_back(tree.make(Op::add, test.left(), test.right()));
    variants.push_back(tree.make(Op::mul, gap, gap));
  }
  for (const Term t : distances) add_once(variants, t);
  for (std::size_t i = 0; i < of_guard.size(); ++i) {
    for (std::size_t j = i + 1; j < distances.size(); ++j)
      variants.push_back(tree.make(Op::add, distances[i], distances[j]));
  }
  variants.resize(std::min(variants.size(), kMaxVariants));
  return variants;
}

}  // namespace imp
