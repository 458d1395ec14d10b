#pragma once

#include <unordered_map>

#include "src/core/tree.hpp"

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
    std::unordered_map<NodeId, Term> done = {};
  };

  virtual Term a_subst(Term p, Job& job) const;
};

}  // namespace imp
