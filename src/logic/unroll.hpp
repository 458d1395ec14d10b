#pragma once

#include <array>
#include <vector>

#include "src/logic/symbolic.hpp"
#include "src/semantics/store.hpp"

namespace imp {

/// The bounds that a search tries, one after another.
inline constexpr auto kUnrolledTurns = std::to_array<std::size_t>({1, 2, 4, 8, 16, 32, 64, 128});

/// The runs of a command in which no loop turns more than a given number of times. Each term
/// holds of the starting stores of the runs that it names.
struct Unrolled {
  struct Print {
    Term path;
    Term has_value;
    Term value;
  };

  SymbolicState end;  // Of those that terminate.
  Term goes_wrong;
  Term fails_assert;
  Term is_cut;                // The other runs, of which nothing is known from that turn on.
  std::vector<Print> prints;  // Each run meets some of these, in this order.
};

/// Executes commands symbolically, all from one unknown store. Where variables can be unset, each
/// has a second, hidden one that is 1 if it has a value, and otherwise both are 0.
/// Any step may throw FormulaTooLarge.
class Unroller {
 public:
  /// The variables in `given` start with a value.
  Unroller(Tree& tree, Model model, std::size_t variables, VarSet given);

  /// `declared` start with a value too: 0, if the store has none. Turns that a loop is certain to
  /// take are not counted.
  Unrolled unroll(Com c, const VarSet& declared, std::size_t turns);
  /// That the unknown store is a store, and satisfies `pre`.
  Term starts_in(Term pre);
  /// That `x` has the same value in two states, or none in either.
  Term agree(Var x, const SymbolicState& a, const SymbolicState& b);
  /// The unknown store, given a solver's values for these formulas' variables.
  [[nodiscard]] Store start_of(Store solution) const;

  Symbolic& symbolic() { return symbolic_; }

 private:
  class Walk;

  [[nodiscard]] bool may_be_unset(Var x) const {
    return model_.unset != Unset::zero && !given_.contains(x);
  }
  [[nodiscard]] Var presence(Var x) const { return Var(variables_ + index(x)); }
  Term has_value(Var x);

  Tree& tree_;
  Model model_;
  std::size_t variables_;
  VarSet given_;
  Symbolic symbolic_;
};

}  // namespace imp
