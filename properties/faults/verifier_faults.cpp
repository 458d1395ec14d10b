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

struct EndingNotShown final : ProductRules {
  [[nodiscard]] bool must_end(LoopRole /*role*/) const override { return false; }
};

struct RestDropped final : ProductRules {
  Com rest_of(Tree& tree, Com /*loop*/) const override { return tree.skip(); }
};

struct SpareTurnUntested final : ProductRules {
  Com spare_turn(Tree& /*tree*/, Term /*guard*/, Term body) const override { return Com(body); }
};

struct RunsTrusted final : ProductRules {
  Com no_more_turns(Tree& tree, Term guard) const override {
    return tree.assume(tree.make(Op::not_, guard));
  }
};

struct OutcomesUnrelated final : ProductRules {
  Term same_outcome(Tree& tree, Term /*first*/, Term /*second*/) const override {
    return tree.truth(true);
  }
};

struct OutputComparedAtEnd final : ProductRules {
  Com compare_output(Tree& tree, Term /*is_same*/) const override { return tree.skip(); }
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
      fault<EndingNotShown>(kVerifier, "equiv.ending_not_shown",
                            "A loop that only one program runs need not end."),
      fault<RestDropped>(kVerifier, "equiv.rest_dropped",
                         "When one of two aligned loops ends, so does the other."),
      fault<SpareTurnUntested>(kVerifier, "equiv.spare_turn_untested",
                               "A peeled or unrolled turn is taken without its test."),
      fault<RunsTrusted>(kVerifier, "equiv.runs_trusted",
                         "A loop that took no more turns in some runs is assumed never to."),
      fault<OutcomesUnrelated>(kVerifier, "equiv.outcomes_unrelated",
                               "In a product, one program may go wrong and the other not."),
      fault<OutputComparedAtEnd>(kVerifier, "equiv.output_compared_at_end",
                                 "The output of loops that never end is not compared."),
      fault<OnlyBothCut>(kVerifier, "equiv.only_both_cut",
                         "Unrolling is taken to be complete once one of the programs has ended."),
  };
}

}  // namespace imp
