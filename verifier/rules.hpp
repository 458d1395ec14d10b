#pragma once

#include <span>
#include <vector>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/obligations.hpp"
#include "src/logic/unroll.hpp"
#include "verifier/solver.hpp"

namespace imp {

/// The steps by which `verify` and `equiv` come from answers and runs to a verdict.
class VerifierRules {
 public:
  virtual ~VerifierRules() = default;

  [[nodiscard]] virtual std::vector<Prover::Answer> answers(Solver& solver,
                                                            std::span<const Term> formulas) const {
    return solver.prove_each(formulas);
  }
  [[nodiscard]] Prover::Answer answer(Solver& solver, Term formula) const {
    return answers(solver, {&formula, 1})[0];
  }
  /// What the solver's answer establishes.
  [[nodiscard]] virtual Validity established(const Prover::Answer& answer) const {
    return answer.validity;
  }
  [[nodiscard]] virtual bool divergence_refutes(Correctness correctness) const {
    return correctness == Correctness::total;
  }
  /// Whether two programs need no comparing, given the variables that each declares.
  [[nodiscard]] virtual bool are_identical(Com a, const VarSet& in_a, Com b,
                                           const VarSet& in_b) const {
    return same(a, b) && in_a == in_b;
  }
  /// Holds of the stores from which `a` terminates and `b` goes wrong.
  virtual Term only_second_goes_wrong(Tree& tree, const Unrolled& a, const Unrolled& b) const {
    return both(tree, a.end.path, b.goes_wrong);
  }
  /// Holds of the stores from which a run was not followed to its end.
  virtual Term either_is_cut(Tree& tree, const Unrolled& a, const Unrolled& b) const {
    return tree.make(Op::or_, a.is_cut, b.is_cut);
  }
};

}  // namespace imp
