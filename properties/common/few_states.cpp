#include "properties/common/few_states.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "src/core/walk.hpp"

namespace imp {

InFewStates::InFewStates(const VerifierRules& rules, bool doubts, Model model, const VarSet& given,
                         std::span<const Store> starts, std::span<const Store> others)
    : WithDoubts(rules, doubts), others_(others), valuation_(model) {
  for (const Store& start : starts) starts_.push_back(as_solution(start, given));
}

std::vector<Prover::Answer> InFewStates::answers(Solver& /*solver*/,
                                                 std::span<const Term> formulas) const {
  std::vector<Prover::Answer> list;
  for (const Term formula : formulas) list.push_back(decide(formula));
  others_ = {};
  return list;
}

Prover::Answer InFewStates::decide(Term formula) const {
  constexpr std::size_t kLargestTree = 3000;
  has_given_up_ |= formula.tree().size() > kLargestTree;
  try {
    if (has_given_up_) return {Validity::unknown};
    const auto satisfies = [&](const Store& state) { return valuation_.holds(formula, state); };
    if (const auto found = std::ranges::find_if_not(starts_, satisfies); found != starts_.end())
      return {Validity::invalid, *found};
    return {std::ranges::all_of(others_, satisfies) ? Validity::valid : Validity::unknown};
  } catch (const FormulaTooLarge&) {
    has_given_up_ = true;
    return {Validity::unknown};
  }
}

bool may_spin(Com body) {
  return std::ranges::any_of(nodes_of<Com>(body, Op::while_), [](Com loop) {
    const VarSet tested = free_variables(loop.guard());
    return std::ranges::none_of(nodes_of<Com>(loop.body(), Op::assign),
                                [&](Com s) { return tested.contains(s.var()); });
  });
}

Store as_solution(const Store& store, const VarSet& given) {
  Store solution = overlay(store, {});
  solution.extend(2 * store.size(), Unset::zero);
  for (const Var x : store.all())
    solution.set(Var(store.size() + index(x)), store.has(x) && !given.contains(x) ? 1 : 0);
  return solution;
}

}  // namespace imp
