// Faults in substitution, and in the checker and normal form of Hoare derivations.

#include "properties/faults/catalogue.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

template <Op kOpaque>
struct NotSubstitutedUnder final : Substitution {
  Term a_subst(Term p, Job& job) const override {
    return p.is(kOpaque) ? p : Substitution::a_subst(p, job);
  }
};

struct SubstitutedTwice final : Substitution {
  Term a_subst(Term p, Job& job) const override {
    const bool is_target = p.is(Op::var) && p.var() == job.x;
    return is_target ? Substitution().subst(job.tree, job.e, job.x, job.e)
                     : Substitution::a_subst(p, job);
  }
};

struct AssignmentKeepsAnything final : HoareChecker {
  [[nodiscard]] bool triple_assign(const Check& check, const Proof& d) const override {
    return same(d.pre, d.post) || HoareChecker::triple_assign(check, d);
  }
};

struct MiddleUnmatched final : HoareChecker {
  [[nodiscard]] bool triple_seq(const Proof& d, const Proof& d1, const Proof& d2) const override {
    return same(d1.pre, d.pre) && same(d2.post, d.post);
  }
};

struct BodyAssumesAnything final : HoareChecker {
  [[nodiscard]] bool triple_while(const Check& check, const Proof& d,
                                  const Proof& body) const override {
    return Check::is_guarded(d.post, d.command, false, d.pre) && same(body.post, d.pre) &&
           check.guard_is_safe(d);
  }
};

struct PostconditionStrengthened final : HoareChecker {
  [[nodiscard]] bool triple_consequence(const Check& check, const Proof& d,
                                        const Proof& inner) const override {
    return check.entails(d.pre, inner.pre) && check.entails(d.post, inner.post);
  }
};

struct OuterConsequenceLost final : ProofBuilder {
  [[nodiscard]] Proof normalise(const Proof& proof) const override {
    return proof.rule == HoareRule::triple_consequence ? normalise(proof.premises[0])
                                                       : ProofBuilder::normalise(proof);
  }
};

}  // namespace

Faults hoare_faults() {
  using enum Part;
  return {
      fault<NotSubstitutedUnder<Op::not_>>(hoare, "subst.not_under_not",
                                           "Substitution stops at a negation."),
      fault<NotSubstitutedUnder<Op::call>>(
          hoare, "subst.not_in_predicates",
          "Substitution passes over the arguments of a named predicate."),
      fault<SubstitutedTwice>(hoare, "subst.twice",
                              "Substitution goes on into the expression that it put in."),
      fault<AssignmentKeepsAnything>(hoare, "hoare.assignment_keeps_anything",
                                     "{ P } x := e { P } is accepted for any P."),
      fault<MiddleUnmatched>(hoare, "hoare.middle_unmatched",
                             "The two halves of a sequence need not meet in one assertion."),
      fault<BodyAssumesAnything>(hoare, "hoare.body_assumes_anything",
                                 "The proof of a loop's body may start from any assertion."),
      fault<PostconditionStrengthened>(
          hoare, "hoare.postcondition_strengthened",
          "The rule of consequence has the implication for the postcondition backward."),
      fault<OuterConsequenceLost>(
          hoare, "hoare.outer_consequence_lost",
          "Normalising keeps the innermost triple of a stack of consequences."),
  };
}

}  // namespace imp
