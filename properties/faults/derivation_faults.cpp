#include "properties/faults/catalogue.hpp"

namespace imp {
namespace {

struct CycleOnOneVariable final : Deriver {
  [[nodiscard]] bool closes_cycle(const Store& earlier, const Store& now) const override {
    return now.size() == 0 || earlier[Var{}] == now[Var{}];
  }
  [[nodiscard]] std::size_t cycle_key(const Store& store) const override {
    return store.size() == 0 ? 0 : store[Var{}].hash();
  }
};

struct BodyDivergenceMisnamed final : Deriver {
  [[nodiscard]] ExecRule rule_for(Op op, std::size_t premises, bool last_diverges) const override {
    const ExecRule rule = Deriver::rule_for(op, premises, last_diverges);
    return rule == ExecRule::execinf_while_body ? ExecRule::execinf_while_loop : rule;
  }
};

struct AssignmentUnchecked final : RuleChecker {
  [[nodiscard]] bool exec_assign(const Instance& j) const override {
    return j.c.is(Op::assign) && j.has_premises(0);
  }
};

struct EitherBranch final : RuleChecker {
  [[nodiscard]] bool exec_if(const Instance& j) const override {
    return j.c.is(Op::if_) && j.has_premises(1) &&
           (j.premise_is(0, j.c.then_branch(), j.before, j.after) ||
            j.premise_is(0, j.c.else_branch(), j.before, j.after));
  }
};

struct StopsAnywhere final : RuleChecker {
  [[nodiscard]] bool exec_while_stop(const Instance& j) const override {
    return j.c.is(Op::while_) && j.has_premises(0) && j.same_store(j.before, j.after);
  }
};

}  // namespace

Faults derivation_faults() {
  using enum Part;
  return {
      fault<CycleOnOneVariable>(derivations, "derive.cycle_on_one_variable",
                                "A cycle is closed when the first variable repeats."),
      fault<BodyDivergenceMisnamed>(derivations, "derive.body_divergence_misnamed",
                                    "A loop whose body diverges is derived by execinf_while_loop.",
                                    Depth::divergence),
      fault<AssignmentUnchecked>(derivations, "checker.assignment_unchecked",
                                 "The store after an assignment is not checked."),
      fault<EitherBranch>(derivations, "checker.either_branch",
                          "exec_if accepts either branch, whatever the test gives."),
      fault<StopsAnywhere>(derivations, "checker.stops_anywhere",
                           "exec_while_stop does not check that the test is false."),
  };
}

}  // namespace imp
