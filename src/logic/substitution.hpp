#pragma once

#include "src/core/tree.hpp"
#include "src/logic/term_memo.hpp"

namespace imp {

/// `P[x ← e]` (leroy09 2.1; `a_subst` in bertot07 4.2). What is shared in P stays shared.
class Substitution {
 public:
  virtual ~Substitution() = default;

  /// Throws FormulaTooLarge.
  Term subst(Tree& tree, Term p, Var x, Term e) const;

 protected:
  struct Job {
    Tree& tree;
    Var x;
    Term e;
    TermMemo done{tree};
  };

  virtual Term a_subst(Term p, Job& job) const;
};

}  // namespace imp
