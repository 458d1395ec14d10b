#include "verifier/checked_run.hpp"

#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "verifier/infer/terms.hpp"

namespace imp {

CheckedProgram::CheckedProgram(const Program& program, Model model)
    : model_(model), mark_(Var(program.names.size())), body_(checked(program.body()).id()) {}

Term CheckedProgram::marker(Com c) {
  places_.push_back(c.id());
  if (!model_.contains(std::ssize(places_))) throw FormulaTooLarge();
  return tree_.assign(mark_, tree_.num(std::ssize(places_)));
}

Term CheckedProgram::checked(Com c) {
  return rewrite(tree_, c, [&](Term t) -> Term {
    if (t.is(Op::seq) || t.is(Op::skip)) return {};
    if (t.is(Op::print)) return tree_.skip();
    const Com s(t);
    if (t.is(Op::assert_)) {
      const Term stop = tree_.assign(mark_, tree_.make(Op::div, tree_.num(0), tree_.num(0)));
      const Term mark = marker(s);
      return tree_.seq(mark, tree_.if_(as_a_test(tree_, s.assertion()), tree_.skip(), stop));
    }
    const bool is_risky = model_.unset != Unset::zero || safety(tree_, model_, tree_.own(t.left()));
    const Term mark = is_risky ? marker(s) : Term(tree_.skip());
    if (t.is(Op::assign)) return tree_.seq(mark, t);
    const Term first = checked(Com(t.child(1)));
    if (t.is(Op::while_)) return tree_.seq(mark, tree_.while_(s.guard(), tree_.seq(first, mark)));
    return tree_.seq(mark, tree_.if_(s.guard(), first, checked(s.else_branch())));
  });
}

CheckedProgram::Ending CheckedProgram::run(const VerifierPasses& passes, Budget budget,
                                           Store start) const {
  const std::size_t variables = start.size();
  start.extend(index(mark_) + 1, Unset::zero);
  Ending ending{run_within(passes, {model_, budget}, Com(tree_[body_]), std::move(start))};
  const std::int64_t mark = ending.run.store[mark_].to_word().value_or(0);
  if (ending.run.goes_wrong() && mark > 0) ending.place = places_.at(std::size_t(mark) - 1);
  Store store(variables, Unset::error);
  for (const Var x : store.all()) {
    if (ending.run.store.has(x)) store.set(x, ending.run.store[x]);
  }
  ending.run.store = std::move(store);
  return ending;
}

}  // namespace imp
