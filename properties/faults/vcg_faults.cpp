#include "properties/faults/catalogue.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"

namespace imp {
namespace {

/// Changes the last two conditions of a loop, which are for its exit and for its body.
template <void (*kChange)(Tree&, Term& exit, Term& preserved)>
struct LoopConditions final : ConditionGenerator {
  Term wp_while(const Logic& logic, Com c, Term q, Conditions& out) const override {
    const Term p = ConditionGenerator::wp_while(logic, c, q, out);
    kChange(logic.tree, out[out.size() - 2], out.back());
    return p;
  }
};

void drop_preservation(Tree& tree, Term& /*exit*/, Term& preserved) {
  preserved = tree.truth(true);
}
void reverse_exit(Tree& tree, Term& exit, Term& /*preserved*/) {
  exit = tree.make(Op::implies, exit.right(), exit.left());
}
void forget_exit_test(Tree& tree, Term& exit, Term& /*preserved*/) {
  exit = tree.make(Op::implies, exit.left().right(), exit.right());
}

struct InnerConditionsLost final : ConditionGenerator {
  Term wp_while(const Logic& logic, Com c, Term q, Conditions& out) const override {
    Conditions all;
    const Term p = ConditionGenerator::wp_while(logic, c, q, all);
    const bool has_inner_loop = !nodes_of(c.body(), Op::while_).empty();
    out.insert(out.end(), has_inner_loop ? all.end() - 2 : all.begin(), all.end());
    return p;
  }
};

struct SequenceForward final : ConditionGenerator {
  Term wp_seq(const Logic& logic, Com c, Term q, Conditions& out) const override {
    for (const Com part : Statements{c}) q = generate(logic, part, q, out);
    return q;
  }
};

struct SafetyForgotten final : ConditionGenerator {
  [[nodiscard]] Term wp_assign(const Logic& logic, Com c, Term q) const override {
    return logic.substitution.subst(logic.tree, q, c.var(), c.expression());
  }
};

struct AssertionAssumed final : ConditionGenerator {
  Term wp_assert(const Logic& logic, Com c, Term q, Conditions& /*out*/) const override {
    return logic.tree.make(Op::implies, c.assertion(), q);
  }
};

struct EntryForgotten final : ConditionGenerator {
  [[nodiscard]] Conditions vcgen(const Logic& logic, Term /*p*/, Com c, Term q) const override {
    return vcg(logic, c, q);
  }
};

struct NestedGuardMissing final : ObligationGenerator {
  [[nodiscard]] Term branch_path(const SymbolicState& in_branch, Term before_test,
                                 std::size_t depth) const override {
    return depth > 0 ? before_test : in_branch.path;
  }
};

struct VariantMayStay final : ObligationGenerator {
  Term falls(Symbolic& symbolic, Term before, Term after) const override {
    return symbolic.make(Op::or_, symbolic.make(Op::eq, before, after),
                         ObligationGenerator::falls(symbolic, before, after));
  }
};

}  // namespace

Faults vcg_faults() {
  using enum Part;
  return {
      fault<LoopConditions<drop_preservation>>(
          conditions, "vcg.preservation_forgotten",
          "No condition says that the body keeps the invariant."),
      fault<LoopConditions<reverse_exit>>(
          conditions, "vcg.exit_reversed",
          "The postcondition must imply the invariant, not follow from it."),
      fault<LoopConditions<forget_exit_test>>(conditions, "vcg.exit_test_forgotten",
                                              "After a loop, its test is not known to be false."),
      fault<InnerConditionsLost>(conditions, "vcg.inner_conditions_lost",
                                 "The conditions of an inner loop are lost.", Depth::nested_loops),
      fault<SequenceForward>(conditions, "vcg.sequence_forward",
                             "wp goes through a sequence from left to right."),
      fault<SafetyForgotten>(conditions, "vcg.safety_forgotten",
                             "An assignment is assumed not to go wrong."),
      fault<AssertionAssumed>(conditions, "vcg.assertion_assumed",
                              "An assertion is assumed, and never proved."),
      fault<EntryForgotten>(conditions, "vcg.entry_forgotten",
                            "No condition links the precondition to wp."),
      fault<NestedGuardMissing>(
          conditions, "verify.nested_guard_missing",
          "A nested branch's guard is missing from its conditions, so valid proofs are rejected."),
      fault<VariantMayStay>(conditions, "verify.variant_may_stay",
                            "A variant need not fall strictly."),
  };
}

}  // namespace imp
