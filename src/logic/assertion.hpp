#pragma once

// Assertions are terms. Their arithmetic is total, as in Coq: `a / 0` is 0 and `a % 0` is `a`.
// It wraps or stops at 0 where the model does, and is exact in a checked model.

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <vector>

#include "src/core/tree.hpp"
#include "src/semantics/store.hpp"

namespace imp {

/// Thrown where a formula outgrows `kMaxFormulaNodes`. Whatever needed it is undecided.
class FormulaTooLarge : public std::runtime_error {
 public:
  FormulaTooLarge() : std::runtime_error("the formula is too large") {}
};
constexpr std::size_t kMaxFormulaNodes = 8'000'000;

/// `p and q`, where an absent term stands for no constraint.
Term both(Tree& tree, Term p, Term q);
/// `true` and `false` for no terms. The result is balanced, so that it stays shallow.
Term all_of(Tree& tree, std::span<const Term> terms);
Term any_of(Tree& tree, std::span<const Term> terms);
Term or_true(Tree& tree, Term p);

/// The condition under which evaluating `t` neither divides by zero nor overflows; absent if it
/// never does. Given `defined`, it also must read no variable outside that set.
Term safety(Tree& tree, Model model, Term t, const VarSet* defined = nullptr);
/// Likewise, given the condition under which each variable has a value; absent if it always has.
Term safety(Tree& tree, Model model, Term t, const std::function<Term(Var)>& has_value);

inline Int logical_literal(Model model, Int n) {
  if (model.contains(n)) return n;
  return model.fit(n).value_or(n);
}
Int logical_operation(Model model, Op op, const Int& a, const Int& b);

/// `r@g`: the store `r`, with `g`'s value, or else 0, where it has none.
Store overlay(const Store& r, const Store& g);

/// Evaluates assertions in time linear in their nodes, however these are shared.
class Valuation {
 public:
  explicit Valuation(Model model) : model_(model) {}

  /// Variables with no value count as 0, and a condition is 1 or 0. Throws FormulaTooLarge.
  Int value(Term e, const Store& store);
  bool holds(Term p, const Store& store) { return !p || value(p, store) != 0; }

 private:
  /// The result stands until the next round.
  const Int& evaluate(Term t);
  const Int& remember(Term t);
  Int compute(Aexp e);
  bool compute(Bexp p);

  struct Known {
    std::uint64_t round = 0;
    Int value;
  };
  Model model_;
  const Store* store_ = nullptr;
  std::vector<Known> known_;
  std::uint64_t round_ = 0;
};

}  // namespace imp
