#pragma once

#include <optional>
#include <utility>
#include <vector>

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

  Truth test();
  /// Nothing if no such test was found.
  std::optional<Truth> test_that_is(bool wanted);
  /// Some allowed way to write `a op b`, if there is one.
  Term comparison(Op op, Term a, Term b);
  /// An expression that goes wrong in the current store, if the model and the constructs have one.
  Term failing();

  /// What an earlier statement computed, if it still can be: for common subexpressions.
  std::optional<Number> again(Term e);

  /// Expressions, tests and commands are kept to be repeated.
  void remember(Term t) { earlier_.push_back(t); }
  /// One of a sort, and mostly the latest. Absent if there is none.
  Term recall(bool (*is_of_sort)(Op));
  /// Takes back the nodes made since the tree had this many.
  void truncate(std::size_t nodes);
  [[nodiscard]] bool is_allowed(Term t) const {
    return swarm_.allowed.has_all(constructs_of(t, swarm_.model));
  }

  /// For an idiom: rarely 0 or 1, and often related to an earlier one or to the value of a
  /// variable.
  Int constant();
  /// Within a loop, comparisons also aim at values that its later turns will have.
  std::size_t exchange_horizon(std::size_t turns) { return std::exchange(horizon_, turns); }
  /// Without multiplication and division, a loop rarely overflows or goes wrong.
  void set_tame(bool tame) { tame_ = tame; }

  Store& store() { return state_.store; }
  Var any_variable() {
    return Var(
        rng_.below(swarm_.inputs > 0 && rng_.percent(70) ? swarm_.inputs : state_.store.size()));
  }
  /// The variables that are no inputs take turns, so that a result is seldom overwritten.
  Var result_variable() {
    return Var(swarm_.inputs + (results_++ % (state_.store.size() - swarm_.inputs)));
  }

 private:
  Truth test(std::size_t depth);
  Truth atomic_test();
  /// An idiom, or an earlier term with at most one small edit, if the swarm's chances say so.
  Term familiar(bool (*is_of_sort)(Op));
  Number zero();
  Op any_operator();

  Rng& rng_;
  const Swarm& swarm_;
  Tree& tree_;
  Execution state_;
  std::vector<Term> earlier_;
  std::vector<Int> constants_;
  std::size_t results_ = 0;
  Int last_literal_;
  std::size_t horizon_ = 0;
  bool tame_ = false;
};

}  // namespace imp
