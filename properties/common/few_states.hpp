#pragma once

#include <span>
#include <vector>

#include "properties/common/planted.hpp"

namespace imp {

/// The same rules, with a solver for which only a few states exist: a formula is valid if it holds
/// in them. What it helps to prove must still be true of the runs through those states, and it is
/// far quicker than Z3.
class InFewStates final : public WithDoubts {
 public:
  /// It names only `starts` as counterexamples, the earliest first. In its first batch, which is of
  /// verification conditions, it is also unsure of a formula that is false in one of the `others`.
  /// The unroller takes the variables in `given` to have values.
  InFewStates(const VerifierRules& rules, bool doubts, Model model, const VarSet& given,
              std::span<const Store> starts, std::span<const Store> others = {});

  [[nodiscard]] std::vector<Prover::Answer> answers(Solver& solver,
                                                    std::span<const Term> formulas) const override;
  /// Whether a formula was too large for it.
  [[nodiscard]] bool has_given_up() const { return has_given_up_; }

 private:
  [[nodiscard]] Prover::Answer decide(Term formula) const;

  std::vector<Store> starts_;
  mutable std::span<const Store> others_;
  mutable Valuation valuation_;
  mutable bool has_given_up_ = false;
};

/// Whether a loop, reached or not, has a test that its body cannot change. Unrolling it takes long.
bool may_spin(Com body);
/// A store as a solution of the unroller's formulas: its values, and then whether each variable
/// that is not `given` has one.
Store as_solution(const Store& store, const VarSet& given);

}  // namespace imp
