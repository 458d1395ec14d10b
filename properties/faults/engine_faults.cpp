// Faults in the four semantics.

#include <optional>
#include <utility>
#include <vector>

#include "properties/faults/catalogue.hpp"
#include "src/core/walk.hpp"
#include "src/semantics/lasso.hpp"

namespace imp {
namespace {

struct BodyBeforeTest final : BigStep {
  void exec_while(const Evaluator& eval, Com c, Execution& s) const override {
    exec(eval, c.body(), s);
    BigStep::exec_while(eval, c, s);
  }
};

struct IterationCap final : BigStep {
  void exec_while(const Evaluator& eval, Com c, Execution& s) const override {
    Lasso lasso;
    for (int turn = 0; turn < 500 && eval.beval(c.guard(), s) && s.step(); ++turn) {
      exec(eval, c.body(), s);
      if (lasso.closes(s.store)) s.end(Stop::lasso);
    }
  }
};

struct HastyDivergence final : BigStep {
  void exec_while(const Evaluator& eval, Com c, Execution& s) const override {
    const VarSet tested = free_variables(c.guard());
    Execution ahead = s;
    int idle = 0;
    for (; idle < 3 && eval.beval(c.guard(), ahead) && ahead.step(); ++idle) {
      exec(eval, c.body(), ahead);
      if (!ahead.running() || !agree(tested, s.store, ahead.store)) break;
    }
    if (idle == 3) s.end(Stop::lasso);
    BigStep::exec_while(eval, c, s);
  }
};

struct CopyOfItselfSkipped final : BigStep {
  void exec_assign(const Evaluator& eval, Com c, Execution& s) const override {
    if (c.expression().is(Op::var) && c.expression().var() == c.var()) {
      s.step();
    } else {
      BigStep::exec_assign(eval, c, s);
    }
  }
};

struct SeqLeftKeepsTheStore final : SmallStep {
  std::optional<Reduction> red_seq_left(Configuration& k) const override {
    const Store before = k.state.store;
    const std::optional<Reduction> rule = SmallStep::red_seq_left(k);
    k.state.store = before;
    return rule;
  }
};

struct LoopTurnsOnce final : SmallStep {
  bool red_while_true(Configuration& k) const override {
    if (!guard_is(Op::while_, true, k)) return false;
    k.become(k.focus.body());
    return true;
  }
};

struct InnerLoopRequeuedLast final : SmallStep {
  bool red_while_true(Configuration& k) const override {
    if (!guard_is(Op::while_, true, k)) return false;
    const bool is_inner = !k.context.empty() && k.context.back().is(Op::while_) &&
                          k.context.back().body().id() == k.focus.id();
    k.context.insert(k.context.end() - (is_inner ? 1 : 0), k.focus);
    k.become(k.focus.body());
    return true;
  }
};

struct ElseWithoutPremise final : SmallStep {
  bool red_if_false(Configuration& k) const override {
    if (!k.at(Op::if_) || !k.state.running()) return false;
    k.become(k.focus.else_branch());
    return true;
  }
};

struct NoRuleForExit final : SmallStep {
  bool red_while_false(Configuration& /*k*/) const override { return false; }
};

struct NoFuelAsSkip final : Interpreter {
  void interp_zero(Execution& /*s*/) const override {}
};

struct FreeFirstCommand final : Interpreter {
  Com interp_seq(const Evaluator& eval, Fuel n, Com c, Execution& s) const override {
    return Interpreter::interp_seq(eval, n + 1, c, s);
  }
};

struct CompositionReversed final : Denotational {
  [[nodiscard]] Denotation bind(std::vector<Denotation> parts) const override {
    return Denotational::bind({parts.rbegin(), parts.rend()});
  }
};

struct RepeatAsResult final : Denotational {
  [[nodiscard]] Denotation tarski_fix(Functional f) const override {
    return [f = std::move(f)](Execution& s) {
      for (Lasso lasso; f(s) == Unfolding::defers_to_g && !lasso.closes(s.store);) continue;
    };
  }
};

struct ChainCutShort final : Denotational {
  [[nodiscard]] Denotation tarski_fix(Functional f) const override {
    return [f = std::move(f)](Execution& s) {
      for (int n = 1; f(s) == Unfolding::defers_to_g; ++n) {
        if (n == 200) s.end(Stop::lasso);
      }
    };
  }
};

}  // namespace

Faults engine_faults() {
  using enum Part;
  return {
      fault<BodyBeforeTest>(big_step, "big_step.body_before_test",
                            "A loop runs its body once before its first test."),
      fault<IterationCap>(big_step, "big_step.iteration_cap",
                          "A loop is left after 500 iterations.", Depth::long_loop),
      fault<HastyDivergence>(
          big_step, "big_step.hasty_divergence",
          "A loop diverges if three iterations leave the variables of its test alone.",
          Depth::carried_dependency),
      fault<CopyOfItselfSkipped>(big_step, "big_step.self_copy_skipped",
                                 "x := x is skipped, even where x has no value."),
      fault<SeqLeftKeepsTheStore>(
          small_step, "small_step.misprinted_seq_left",
          "The premise of red_seq_left ends in s, not s' (errata, item 2)."),
      fault<LoopTurnsOnce>(small_step, "small_step.loop_turns_once",
                           "A loop reduces to its body alone."),
      fault<InnerLoopRequeuedLast>(
          small_step, "small_step.inner_loop_requeued_last",
          "A loop that is the body of another goes on only after the outer one.",
          Depth::nested_loops),
      fault<ElseWithoutPremise>(small_step, "small_step.else_without_premise",
                                "red_if_false applies whatever the test gives."),
      fault<NoRuleForExit>(small_step, "small_step.no_rule_for_exit",
                           "red_while_false is missing."),
      fault<NoFuelAsSkip>(fuel, "fuel.none_as_skip", "With no fuel, a command does nothing."),
      fault<FreeFirstCommand>(fuel, "fuel.free_first_command",
                              "The first command of a sequence gets all the fuel."),
      fault<CompositionReversed>(denotational, "denot.composition_reversed",
                                 "The meanings in a sequence are composed from right to left."),
      fault<RepeatAsResult>(denotational, "denot.repeat_as_result",
                            "A store that comes back is taken for the loop's result.",
                            Depth::divergence),
      fault<ChainCutShort>(denotational, "denot.chain_cut_short",
                           "The fixed point is taken to be the 200th iterate.", Depth::long_loop),
  };
}

}  // namespace imp
