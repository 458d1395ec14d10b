#include <optional>

#include "properties/faults/catalogue.hpp"

namespace imp {
namespace {

using IntervalAnalyser = Analyser<Intervals>;

struct JoinWithBottomIsBottom final : IntervalAnalyser {
  [[nodiscard]] State join(const Job& job, const State& a, const State& b) const override {
    return a && b ? IntervalAnalyser::join(job, a, b) : State();
  }
};

struct JoinDropsUnboundedVariable final : IntervalAnalyser {
  [[nodiscard]] State join(const Job& job, const State& a, const State& b) const override {
    State both = IntervalAnalyser::join(job, a, b);
    if (!both || both->size() % 8 == 0 || (*both)[Var(both->size() - 1)] != job.top) return both;
    Env shorter(both->size() - 1, job.top);
    for (const Var x : shorter.all()) shorter.set(x, (*both)[x]);
    return shorter;
  }
};

struct NarrowingForgetsEntry final : IntervalAnalyser {
  State narrow(Job& job, Com loop, const State& /*entry*/, State head,
               State /*next*/) const override {
    State after_body = fp1(job, loop, std::nullopt, head);
    return after_body ? after_body : head;
  }
};

struct ThreeRoundsUnchecked final : IntervalAnalyser {
  State fp(Job& job, Com loop, const State& entry) const override {
    State early = entry;
    for (int round = 0; round < 3; ++round) early = fp1(job, loop, entry, early);
    State head = IntervalAnalyser::fp(job, loop, entry);
    for (const Var x : Variables{head && early && entry ? head->size() : 0}) {
      if ((*early)[x] == (*entry)[x]) head->set(x, (*entry)[x]);
    }
    return head;
  }
};

struct PartsNotNegated final : IntervalAnalyser {
  [[nodiscard]] Branches intersect_not(const Job& job, Bexp b, const State& s) const override {
    const Bexp inner = b.operand();
    if (!inner.is(Op::and_)) return IntervalAnalyser::intersect_not(job, b, s);
    return {intersect_or(job, inner, s).yes, intersect_and(job, inner, s).yes};
  }
};

struct NoShortCircuit final : IntervalAnalyser {
  [[nodiscard]] Branches intersect_or(const Job& job, Bexp b, const State& s) const override {
    const Branches right = intersect_env(job, b.right(), s);
    return IntervalAnalyser::intersect_or(job, b, join(job, right.yes, right.no));
  }
};

struct DifferenceUndoneAsSum final : IntervalAnalyser {
  void backward(const Job& job, Aexp e, const Value& wanted, State& s,
                std::size_t depth) const override {
    if (s && e.is(Op::sub)) {
      const Value rest =
          job.d.apply(Op::sub, wanted, ab_eval(job, e.left(), *s), job.model.division);
      backward(job, e.right(), rest, s, depth + 1);
    }
    IntervalAnalyser::backward(job, e, wanted, s, depth);
  }
};

}  // namespace

Faults analyser_faults() {
  using enum Part;
  return {
      fault<JoinWithBottomIsBottom>(analyser, "analyser.join_with_bottom",
                                    "A join with bottom gives bottom."),
      fault<JoinDropsUnboundedVariable>(
          analyser, "analyser.join_drops_a_variable",
          "A join drops the last variable if nothing is known of it."),
      fault<NarrowingForgetsEntry>(analyser, "analyser.narrowing_forgets_entry",
                                   "Narrowing forgets the loop's entry."),
      fault<ThreeRoundsUnchecked>(
          analyser, "analyser.constant_after_three_rounds",
          "A variable that three iterations leave alone is taken to be constant.",
          Depth::carried_dependency),
      fault<PartsNotNegated>(analyser, "analyser.parts_not_negated",
                             "not (a and b) is refined as a or b."),
      fault<NoShortCircuit>(
          analyser, "analyser.no_short_circuit",
          "The right side of or is evaluated, and may fail, even where the left is true."),
      fault<DifferenceUndoneAsSum>(analyser, "analyser.difference_undone_as_sum",
                                   "From a - b = v it is concluded that b = v - a."),
  };
}

}  // namespace imp
