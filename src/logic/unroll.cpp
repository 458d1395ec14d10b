#include "src/logic/unroll.hpp"

#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/executor.hpp"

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

class Unroller::Walk final : public SymbolicExecutor {
 public:
  Walk(Unroller& unroller, std::size_t turns)
      : SymbolicExecutor(unroller.symbolic_), unroller_(unroller), turns_(turns) {}

  std::vector<Term> wrong;
  std::vector<Term> failed_asserts;
  std::vector<Term> cut;
  std::vector<Unrolled::Print> prints;

 private:
  Term unless(Term fact, const SymbolicState& s) {
    return symbolic_.make(Op::and_, s.path, symbolic_.make(Op::not_, fact));
  }

  void require(Term safe, SymbolicState& s) {
    const Term here = safe ? symbolic_.value(safe, s) : safe;
    if (!here || here.is(Op::true_)) return;
    wrong.push_back(unless(here, s));
    symbolic_.assume(here, s);
  }

  void evaluate(Term t, Com c, Frontier& at) override {
    const auto has_value = [&](Var x) { return unroller_.has_value(x); };
    require(safety(symbolic_.tree(), symbolic_.model(), t, has_value), at.state());
    if (c.is(Op::assign) && symbolic_.model().unset == Unset::error)
      require(has_value(c.var()), at.state());
  }

  void assign(Com c, Frontier& at) override {
    SymbolicExecutor::assign(c, at);
    if (unroller_.may_be_unset(c.var()))
      at.state().values.set(unroller_.presence(c.var()), symbolic_.tree().num(1).id());
  }

  void print(Com c, Frontier& at) override {
    Tree& tree = symbolic_.tree();
    const Term safe = safety(tree, symbolic_.model(), c.expression(),
                             [&](Var x) { return unroller_.has_value(x); });
    const SymbolicState& s = at.state();
    prints.push_back(
        {s.path, symbolic_.value(or_true(tree, safe), s), symbolic_.value(c.expression(), s)});
  }

  void assertion(Com c, Frontier& at) override {
    failed_asserts.push_back(unless(symbolic_.value(c.assertion(), at.state()), at.state()));
  }

  [[nodiscard]] bool is_worth_following(const Frontier& at) const override {
    return !at.paths.front().state.path.is(Op::false_);
  }

  // Each turn lies inside the test before it, where a counter is still a constant.
  void loop(Com c, Frontier& at) override {
    constexpr std::size_t kMaxTurnsInAll = 20'000;  // Bounds nests, and loops that never end.
    std::vector<Symbolic::Fork> open;
    while (is_worth_following(at)) {
      evaluate(c.guard(), c, at);
      Symbolic::Fork test = symbolic_.fork(c.guard(), at.state());
      if (test.yes.path.is(Op::false_)) break;
      const bool is_certain = test.test.is(Op::true_);
      if ((!is_certain && open.size() == turns_) || ++turns_in_all_ > kMaxTurnsInAll) {
        cut.push_back(test.yes.path);
        at.state() = test.no;
        break;
      }
      at.state() = test.yes;
      if (!is_certain) open.push_back(std::move(test));
      execute(c.body(), at);
    }
    for (; !open.empty(); open.pop_back()) {
      open.back().yes = at.state();
      at.state() = symbolic_.join(open.back());
    }
  }

  Unroller& unroller_;
  std::size_t turns_;
  std::size_t turns_in_all_ = 0;
};

Unrolled Unroller::unroll(Com c, const VarSet& declared, std::size_t turns) {
  Frontier at{{{Com(), symbolic_.start({})}}};
  for (const Var x : declared.elements()) at.state().values.set(presence(x), tree_.num(1).id());
  Walk walk(*this, turns);
  walk.execute(c, at);
  return {at.state(), any_of(tree_, walk.wrong), any_of(tree_, walk.failed_asserts),
          any_of(tree_, walk.cut), std::move(walk.prints)};
}

}  // namespace imp
