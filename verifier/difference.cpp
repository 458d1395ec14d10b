#include "verifier/difference.hpp"

#include <array>
#include <vector>

#include "src/logic/assertion.hpp"

namespace imp {
namespace {

Term output_differs(Symbolic& symbolic, const Unrolled& a, const Unrolled& b) {
  constexpr std::size_t kMaxPrints = 120;  // So that a count fits in every model.
  if (a.prints.size() > kMaxPrints || b.prints.size() > kMaxPrints) throw FormulaTooLarge();
  Tree& tree = symbolic.tree();
  if (a.prints.empty() && b.prints.empty()) return tree.truth(false);
  // How many were printed before each, and in all.
  const auto counts = [&](const Unrolled& runs) {
    std::vector<Term> before = {tree.num(0)};
    for (const Unrolled::Print& print : runs.prints) {
      const Term one = print.path.is(Op::true_)
                           ? tree.num(1)
                           : tree.make(Op::ite, print.path, tree.num(1), tree.num(0));
      before.push_back(symbolic.make(Op::add, before.back(), one));
    }
    return before;
  };
  const std::vector<Term> in_a = counts(a);
  const std::vector<Term> in_b = counts(b);
  const auto no = [&](Term p) { return symbolic.make(Op::not_, p); };
  std::vector<Term> ways = {all_of(
      tree,
      std::array{no(a.is_cut), no(b.is_cut), symbolic.make(Op::ne, in_a.back(), in_b.back())})};
  for (std::size_t i = 0; i < a.prints.size(); ++i) {
    for (std::size_t j = 0; j < b.prints.size(); ++j) {
      const Term same_place = symbolic.make(Op::eq, in_a[i], in_b[j]);
      if (same_place.is(Op::false_)) continue;
      const Unrolled::Print& p = a.prints[i];
      const Unrolled::Print& q = b.prints[j];
      const Term same_value = all_of(
          tree, std::array{p.has_value, q.has_value, symbolic.make(Op::eq, p.value, q.value)});
      const Term alike = symbolic.make(Op::or_, same_value,
                                       symbolic.make(Op::and_, no(p.has_value), no(q.has_value)));
      ways.push_back(all_of(tree, std::array{p.path, q.path, same_place, no(alike)}));
    }
  }
  return any_of(tree, ways);
}

}  // namespace

Term difference(const VerifierRules& rules, Unroller& unroller, const VarSet& observed,
                const Unrolled& a, const Unrolled& b) {
  Tree& tree = unroller.symbolic().tree();
  std::vector<Term> agreements;
  for (const Var x : observed.elements()) agreements.push_back(unroller.agree(x, a.end, b.end));
  const Term values_differ = tree.make(Op::not_, all_of(tree, agreements));
  return any_of(tree, std::array{all_of(tree, std::array{a.end.path, b.end.path, values_differ}),
                                 rules.only_second_goes_wrong(tree, a, b),
                                 rules.only_second_goes_wrong(tree, b, a),
                                 output_differs(unroller.symbolic(), a, b)});
}

}  // namespace imp
