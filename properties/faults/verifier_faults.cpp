// Faults in the way from the solver's answers to the verdicts of `verify` and `equiv`.

#include "properties/faults/catalogue.hpp"

namespace imp {
namespace {

struct UnknownIsValid final : VerifierRules {
  [[nodiscard]] Validity established(const Prover::Answer& answer) const override {
    return answer.validity == Validity::invalid ? Validity::invalid : Validity::valid;
  }
};

struct DivergenceAlwaysRefutes final : VerifierRules {
  [[nodiscard]] bool divergence_refutes(Correctness /*correctness*/) const override { return true; }
};

struct DeclarationsIgnored final : VerifierRules {
  [[nodiscard]] bool are_identical(Com a, const VarSet& /*in_a*/, Com b,
                                   const VarSet& /*in_b*/) const override {
    return same(a, b);
  }
};

struct GoingWrongUnseen final : VerifierRules {
  Term only_second_goes_wrong(Tree& tree, const Unrolled& /*a*/,
                              const Unrolled& /*b*/) const override {
    return tree.truth(false);
  }
};

struct OnlyBothCut final : VerifierRules {
  Term either_is_cut(Tree& tree, const Unrolled& a, const Unrolled& b) const override {
    return both(tree, a.is_cut, b.is_cut);
  }
};

}  // namespace

Faults verifier_faults() {
  constexpr Part kVerifier = Part::verifier;
  return {
      fault<UnknownIsValid>(kVerifier, "verify.unknown_is_valid",
                            "What the solver cannot decide counts as valid."),
      fault<DivergenceAlwaysRefutes>(kVerifier, "verify.divergence_refutes",
                                     "A run that never ends refutes a partial triple too.",
                                     Depth::divergence),
      fault<DeclarationsIgnored>(kVerifier, "equiv.declarations_ignored",
                                 "Programs with one body are equal, whatever they declare."),
      fault<GoingWrongUnseen>(kVerifier, "equiv.going_wrong_unseen",
                              "The solver is not asked whether only one program goes wrong."),
      fault<OnlyBothCut>(kVerifier, "equiv.only_both_cut",
                         "Unrolling is taken to be complete once one of the programs has ended."),
  };
}

}  // namespace imp
