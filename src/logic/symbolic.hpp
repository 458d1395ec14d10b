#pragma once

#include <array>

#include "src/core/tree.hpp"
#include "src/core/var_map.hpp"
#include "src/logic/term_memo.hpp"
#include "src/semantics/model.hpp"

namespace imp {

/// All runs that reach a point, in terms of the store that they started from.
struct SymbolicState {
  Term path;              // Holds of the starting stores that get here.
  VarMap<NodeId> values;  // `none` where a variable still has its starting value.
};

/// The steps of forward symbolic execution. Branches are merged where they meet and values are
/// shared, so formulas grow with the length of a program and not with the number of its paths.
/// Constants are folded on the way. Any step may throw FormulaTooLarge.
class Symbolic {
 public:
  Symbolic(Tree& tree, Model model, std::size_t variables)
      : tree_(tree), model_(model), variables_(variables), next_fresh_(variables) {}

  [[nodiscard]] SymbolicState start(Term assumption);
  /// The value of an expression, or the truth of a condition, in `s`.
  Term value(Term t, const SymbolicState& s);
  Term value(Var x, const SymbolicState& s);
  /// That evaluating `t` in `s` does not go wrong.
  Term safe(Term t, const SymbolicState& s, const VarSet* defined = nullptr);
  void assign(Com c, SymbolicState& s);
  /// Gives `x` a value about which nothing is known.
  void havoc(Var x, SymbolicState& s);
  void assume(Term fact, SymbolicState& s) { s.path = make(Op::and_, s.path, fact); }

  /// A state as it enters the two branches of a test.
  struct Fork {
    Term test;
    Term path;
    std::array<NodeId, 2> branch_paths;
    SymbolicState yes;
    SymbolicState no;
  };
  Fork fork(Term guard, const SymbolicState& s);
  /// Where the two branches meet again.
  SymbolicState join(const Fork& fork);
  /// The runs of both, where no test tells them apart.
  SymbolicState either(SymbolicState a, SymbolicState b);

  Term make(Op op, Term a, Term b = {});
  Tree& tree() { return tree_; }
  [[nodiscard]] Model model() const { return model_; }

 private:
  Term value(Term t, const SymbolicState& s, TermMemo& done);
  Term fold(Op op, Term a, Term b);
  Term fold_offset(Op op, Term a, Term n);
  /// `t - base`, where `t` is a chain of sums that begins with `base`.
  Term excess(Term t, Term base);
  Term choice(Term test, Term a, Term b);

  Tree& tree_;
  Model model_;
  std::size_t variables_;
  std::size_t next_fresh_;
};

}  // namespace imp
