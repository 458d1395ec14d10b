#include "properties/faults/catalogue.hpp"
#include "src/syntax/walk.hpp"

namespace imp {
namespace {

/// Goes round a loop a fixed number of times, and takes no default.
template <int kRounds>
struct FixedRounds final : Liveness {
  void live_while(Term c, VarSet& a, Analysis& analysis) const override {
    fv(c.guard(), a);
    for (int round = 0; round < kRounds; ++round) {
      VarSet before_body = a;
      transfer(c.body(), before_body, analysis);
      a |= before_body;
    }
  }
};

struct NoDefault final : Liveness {
  void give_up(Term /*loop*/, VarSet& /*a*/) const override {}
};

struct InnerLoopSolvedOnce final : Liveness {
  void live_while(Term c, VarSet& a, Analysis& analysis) const override {
    const auto earlier = analysis.fixpoints.find(c.id());
    if (earlier == analysis.fixpoints.end()) {
      Liveness::live_while(c, a, analysis);
    } else {
      a |= earlier->second;
    }
  }
};

struct RightOperandUnread final : Liveness {
  void fv(Term t, VarSet& into) const override {
    Liveness::fv(t.is(Op::sub) || t.is(Op::lt) ? t.left() : t, into);
  }
};

struct KillAfterGen final : Liveness {
  void live_assign(Term c, VarSet& a) const override {
    Liveness::live_assign(c, a);
    a.erase(c.var());
  }
};

struct CopyKillsItsSource final : Liveness {
  void live_assign(Term c, VarSet& a) const override {
    if (c.operand().is(Op::var)) a.erase(c.operand().var());
    Liveness::live_assign(c, a);
  }
};

struct GuardUnread final : Liveness {
  void live_if(Term /*c*/, VarSet& a, const VarSet& other_branch) const override {
    a |= other_branch;
  }
};

struct MisprintedLoopRule final : DeadCode {
  Term dce_while(Term c, VarSet& a, Pass& pass) const override {
    VarSet after_body = a;
    const Term body = dce(c.body(), after_body, pass);
    pass.liveness.transfer(c, a, pass.analysis);
    return pass.out.make(Op::while_, c.guard(), body);
  }
};

struct IdleLoopRemoved final : DeadCode {
  Term dce_while(Term c, VarSet& a, Pass& pass) const override {
    const Term loop = DeadCode::dce_while(c, a, pass);
    return nodes_of(loop, Op::assign).empty() ? pass.out.skip() : loop;
  }
};

struct BranchesInSequence final : DeadCode {
  Term dce_if(Term c, VarSet& a, Pass& pass) const override {
    VarSet threaded = a;
    const Term c2 = dce(c.else_branch(), threaded, pass);
    const Term c1 = dce(c.then_branch(), threaded, pass);
    pass.liveness.transfer(c, a, pass.analysis);
    return pass.out.make(Op::if_, c.guard(), c1, c2);
  }
};

}  // namespace

Faults dce_faults() {
  using enum Part;
  return {
      {"live.no_back_edge",
       "Liveness passes through a loop's body once, and ignores the back edge.", liveness,
       plant<Liveness, FixedRounds<1>>},
      {"live.three_rounds", "A loop's equation is iterated three times, stable or not.", liveness,
       plant<Liveness, FixedRounds<3>>, Depth::carried_dependency},
      {"live.six_rounds", "A loop's equation is iterated six times, stable or not.", liveness,
       plant<Liveness, FixedRounds<6>>, Depth::carried_dependency},
      {"live.no_default", "At the iteration bound, the last iterate is taken for the fixed point.",
       liveness, plant<Liveness, NoDefault>},
      {"live.inner_loop_solved_once",
       "An inner loop is not solved again when the outer one's set grows.", liveness,
       plant<Liveness, InnerLoopSolvedOnce>, Depth::nested_loops},
      {"live.right_operand_unread", "FV overlooks the right operand of - and <.", liveness,
       plant<Liveness, RightOperandUnread>},
      {"live.kill_after_gen", "x := x + 1 makes x dead.", liveness, plant<Liveness, KillAfterGen>},
      {"live.copy_kills_its_source", "x := y is treated as a move, which makes y dead.", liveness,
       plant<Liveness, CopyKillsItsSource>},
      {"live.guard_unread", "The test of a conditional makes nothing live.", liveness,
       plant<Liveness, GuardUnread>},
      {"dce.misprinted_loop_rule",
       "A loop's body is treated with what is live after the loop (errata, item 1).", dead_code,
       plant<DeadCode, MisprintedLoopRule>},
      {"dce.idle_loop_removed", "A loop that is left with no assignment is removed.", dead_code,
       plant<DeadCode, IdleLoopRemoved>, Depth::divergence},
      {"dce.branches_in_sequence", "The then branch is treated as if the else branch followed it.",
       dead_code, plant<DeadCode, BranchesInSequence>},
  };
}

}  // namespace imp
