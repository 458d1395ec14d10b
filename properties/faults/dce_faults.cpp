#include "properties/faults/catalogue.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Goes round a loop a fixed number of times, and takes no default.
template <int kRounds>
struct FixedRounds final : Liveness {
  void live_while(Com c, VarSet& a, Analysis& analysis) const override {
    fv(c.guard(), a);
    for (int round = 0; round < kRounds; ++round) {
      VarSet before_body = a;
      transfer(c.body(), before_body, analysis);
      a |= before_body;
    }
  }
};

struct NoDefault final : Liveness {
  void give_up(Com /*loop*/, VarSet& /*a*/) const override {}
};

struct InnerLoopSolvedOnce final : Liveness {
  void live_while(Com c, VarSet& a, Analysis& analysis) const override {
    const auto earlier = analysis.fixpoints.find(c.id());
    if (earlier == analysis.fixpoints.end()) {
      Liveness::live_while(c, a, analysis);
    } else {
      for (const Var x : earlier->second.gained) a.insert(x);
    }
  }
};

struct RightOperandUnread final : Liveness {
  void fv(Term t, VarSet& into) const override {
    Liveness::fv(t.is(Op::sub) || t.is(Op::lt) ? t.left() : t, into);
  }
};

struct KillAfterGen final : Liveness {
  void live_assign(Com c, VarSet& a) const override {
    Liveness::live_assign(c, a);
    a.erase(c.var());
  }
};

struct CopyKillsItsSource final : Liveness {
  void live_assign(Com c, VarSet& a) const override {
    if (c.expression().is(Op::var)) a.erase(c.expression().var());
    Liveness::live_assign(c, a);
  }
};

struct GuardUnread final : Liveness {
  void live_if(Com /*c*/, VarSet& a, const VarSet& other_branch) const override {
    a |= other_branch;
  }
};

struct MisprintedLoopRule final : DeadCode {
  Com dce_while(Com c, VarSet& a, Pass& pass) const override {
    VarSet after_body = a;
    const Com body = dce(c.body(), after_body, pass);
    pass.liveness.transfer(c, a, pass.analysis);
    return pass.out.while_(c.guard(), body);
  }
};

struct IdleLoopRemoved final : DeadCode {
  Com dce_while(Com c, VarSet& a, Pass& pass) const override {
    const Com loop = DeadCode::dce_while(c, a, pass);
    return nodes_of(loop, Op::assign).empty() ? pass.out.skip() : loop;
  }
};

struct BranchesInSequence final : DeadCode {
  Com dce_if(Com c, VarSet& a, Pass& pass) const override {
    VarSet threaded = a;
    const Com c2 = dce(c.else_branch(), threaded, pass);
    const Com c1 = dce(c.then_branch(), threaded, pass);
    pass.liveness.transfer(c, a, pass.analysis);
    return pass.out.if_(c.guard(), c1, c2);
  }
};

}  // namespace

Faults dce_faults() {
  using enum Part;
  return {
      fault<FixedRounds<1>>(
          liveness, "live.no_back_edge",
          "Liveness passes through a loop's body once, and ignores the back edge."),
      fault<FixedRounds<3>>(liveness, "live.three_rounds",
                            "A loop's equation is iterated three times, stable or not.",
                            Depth::carried_dependency),
      fault<FixedRounds<6>>(liveness, "live.six_rounds",
                            "A loop's equation is iterated six times, stable or not.",
                            Depth::carried_dependency),
      fault<NoDefault>(liveness, "live.no_default",
                       "At the iteration bound, the last iterate is taken for the fixed point."),
      fault<InnerLoopSolvedOnce>(
          liveness, "live.inner_loop_solved_once",
          "An inner loop is not solved again when the outer one's set grows.", Depth::nested_loops),
      fault<RightOperandUnread>(liveness, "live.right_operand_unread",
                                "FV overlooks the right operand of - and <."),
      fault<KillAfterGen>(liveness, "live.kill_after_gen", "x := x + 1 makes x dead."),
      fault<CopyKillsItsSource>(liveness, "live.copy_kills_its_source",
                                "x := y is treated as a move, which makes y dead."),
      fault<GuardUnread>(liveness, "live.guard_unread",
                         "The test of a conditional makes nothing live."),
      fault<MisprintedLoopRule>(
          dead_code, "dce.misprinted_loop_rule",
          "A loop's body is treated with what is live after the loop (errata, item 1)."),
      fault<IdleLoopRemoved>(dead_code, "dce.idle_loop_removed",
                             "A loop that is left with no assignment is removed.",
                             Depth::divergence),
      fault<BranchesInSequence>(dead_code, "dce.branches_in_sequence",
                                "The then branch is treated as if the else branch followed it."),
  };
}

}  // namespace imp
