#pragma once

#include <optional>

#include "generators/swarm.hpp"
#include "src/semantics/evaluator.hpp"

namespace imp {

/// Generates expressions and tests while it evaluates them in a current store. So it can avoid
/// going wrong or aim at it, and put the constant of a comparison right at the boundary.
class ExpressionGenerator {
 public:
  struct Number {
    Term term;
    Int value;
  };
  struct Truth {
    Term term;
    bool value;
  };
  /// Generated values stay this short, so that a loop cannot square them for long.
  static constexpr std::size_t kMaxBits = 320;

  ExpressionGenerator(Rng& rng, const Swarm& swarm, Tree& tree, Store store)
      : rng_(rng),
        swarm_(swarm),
        tree_(tree),
        state_({swarm.model, {.bits = kMaxBits}}, std::move(store)) {}

  Number expression() { return expression(rng_.below(swarm_.expression_depth + 1)); }
  Number expression(std::size_t depth);
  Number leaf();
  /// The nearest value that the allowed literals can spell.
  Number literal(Int n);
  /// A literal if `x` has no value.
  Number variable(Var x);
  /// `a` alone if the operation is not allowed or would go wrong.
  Number operation(Op op, Number a, const Number& b);
  /// `a` with a random operator and `b`, in either order.
  Number combined(Number a, Number b);

  Truth test() { return test(2); }
  /// Nothing if no such test was found.
  std::optional<Truth> test_that_is(bool wanted);
  /// Some allowed way to write `a op b`, if there is one.
  Term comparison(Op op, Term a, Term b);
  /// An expression that goes wrong in the current store, if the model and the constructs have one.
  Term failing();

  /// What an earlier statement computed, if it still can be: for common subexpressions.
  std::optional<Number> again(Term e);
  void remember(Term e) { earlier_ = e; }
  /// Within a loop, comparisons also aim at values that its later turns will have.
  std::size_t exchange_horizon(std::size_t turns) { return std::exchange(horizon_, turns); }
  /// Without multiplication and division, a loop rarely overflows or goes wrong.
  void set_tame(bool tame) { tame_ = tame; }

  Store& store() { return state_.store; }
  Var any_variable() { return Var(rng_.below(state_.store.size())); }

 private:
  Truth test(std::size_t depth);
  Truth atomic_test();
  Number zero();
  Op any_operator();

  Rng& rng_;
  const Swarm& swarm_;
  Tree& tree_;
  Execution state_;
  Term earlier_;
  Int last_literal_;
  std::size_t horizon_ = 0;
  bool tame_ = false;
};

}  // namespace imp
