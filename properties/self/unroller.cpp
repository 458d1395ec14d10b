// `equiv.unroller`: the formulas that `verify` and `equiv` search by, against plain runs.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "properties/common/few_states.hpp"
#include "properties/common/pairs.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "properties/oracles/plain.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/unroll.hpp"
#include "src/syntax/print/printer.hpp"
#include "verifier/difference.hpp"

namespace imp {
namespace {

/// The case's program with a `print` in it, and a near miss of that, unrolled side by side.
class UnrolledPair {
 public:
  UnrolledPair(const Toolchain& tools, const Case& c)
      : rules_(tools.rules<VerifierRules>()),
        c_(c),
        rng_(choices_of(c)),
        turns_(rng_.pick(std::array<std::size_t, 3>{1, 3, 8})),
        given_(at_most_one([&](Var x) { return c.store.has(x); })),
        unroller_(tree_, c.model, c.store.size(), given_),
        valuation_(c.model),
        solution_(as_solution(c.store, given_)) {
    const Term shown = tree_.var(Var(rng_.below(c.store.size())));
    bodies_[0] = with_statement(
        rng_, tree_, c.body(),
        tree_.make(Op::print, rng_.coin() ? shown : tree_.make(Op::div, tree_.num(6), shown)));
    bodies_[1] = Com(with_one_slip(rng_, tree_, bodies_[0], c.store.size()));
  }

  Verdict judge() {
    const plain::Values start = plain::values(c_.store);
    const Term pre = tree_.own(c_.program.pre());
    if (holds(unroller_.starts_in(pre)) != plain::holds(c_.model, pre, start) ||
        unroller_.start_of(solution_) != c_.store)
      return fails("the unroller misjudges whether the store is one to start from");
    std::vector<plain::Trace> runs;
    std::vector<Unrolled> unrolled;
    for (const Com body : bodies_) {
      const VarSet declared = at_most_one([](Var) { return true; });
      plain::Values own = start;
      for (const Var x : declared.elements()) own[index(x)] = own[index(x)].value_or(0);
      const plain::Trace run = plain::run(c_.model, body, own, 200);
      // A loop that never ends from some other store is followed for long.
      if (run.is_unknown() || run.diverges() || !run.keeps_assumptions || may_spin(body)) break;
      runs.push_back(run);
      unrolled.push_back(unroller_.unroll(body, declared, turns_));
      // Past this the unroller may have cut off loops by its own bound on all turns together.
      constexpr std::size_t kMaxNodes = 20'000;
      if (tree_.size() > kMaxNodes) return Verdict::over_budget();
      if (const std::string_view flaw = first_flaw(run, unrolled.back()); !flaw.empty())
        return fails(flaw);
    }
    if (runs.empty()) return Verdict::over_budget();
    return runs.size() == 1 ? Verdict::holds() : compare_sides(runs, unrolled[0], unrolled[1]);
  }

 private:
  template <class May>
  VarSet at_most_one(const May& may) {
    VarSet chosen;
    if (const Var x = Var(rng_.below(c_.store.size())); rng_.percent(30) && may(x))
      chosen.insert(x);
    return chosen;
  }

  Verdict compare_sides(const std::vector<plain::Trace>& runs, const Unrolled& a,
                        const Unrolled& b) {
    const bool is_cut = holds(a.is_cut) || holds(b.is_cut);
    if (holds(rules_.either_is_cut(tree_, a, b)) != is_cut)
      return fails("the condition for being cut off is wrong");
    const VarSet observed = most_of(rng_, c_.store.all());
    const bool differ = can_be_told_apart(runs[0], runs[1], observed) == true;
    const bool is_seen = holds(difference(rules_, unroller_, observed, a, b));
    if (is_seen && !differ) return fails("runs that agree meet the condition for a difference");
    if (differ && !is_seen && !is_cut)
      return fails("runs that differ miss the condition for a difference");
    return Verdict::holds();
  }
  bool holds(Term p) { return valuation_.holds(p, solution_); }

  std::string_view first_flaw(const plain::Trace& run, const Unrolled& runs) {
    if (holds(runs.is_cut)) {
      if (run.most_turns <= turns_) return "a run within the bound is cut off";
      return holds(runs.end.path) || holds(runs.goes_wrong) ? "a run that is cut off also ends"
                                                            : "";
    }
    if (holds(runs.end.path) != run.terminates() || holds(runs.goes_wrong) != run.goes_wrong())
      return "the unrolled run has another outcome";
    if (holds(runs.fails_assert) != run.fails_assert)
      return "the unrolled run judges an assertion otherwise";
    plain::Values printed;
    for (const Unrolled::Print& print : runs.prints) {
      if (holds(print.path))
        printed.push_back(holds(print.has_value) ? std::optional(plain::number(
                                                       valuation_.value(print.value, solution_)))
                                                 : std::nullopt);
    }
    if (printed != run.printed) return "the unrolled run prints other values";
    for (const Var x : c_.store.all()) {
      if (run.terminates() &&
          plain::number(valuation_.value(unroller_.symbolic().value(x, runs.end), solution_)) !=
              run.store[index(x)].value_or(0))
        return "the unrolled run ends in another store";
    }
    return "";
  }

  [[nodiscard]] Verdict fails(std::string_view how) const {
    return Verdict::fails(how, {{"one program", to_line(bodies_[0], c_.program)},
                                {"the other", to_line(bodies_[1], c_.program)},
                                {"the bound on turns", std::to_string(turns_)}});
  }

  const VerifierRules& rules_;
  const Case& c_;
  Rng rng_;
  std::size_t turns_;
  Tree tree_;
  VarSet given_;
  Unroller unroller_;
  Valuation valuation_;
  Store solution_;
  std::array<Com, 2> bodies_;
};

Verdict unroller_agrees(const Toolchain& tools, const Case& c) {
  if (c.store.size() == 0) return Verdict::premise_false("there is no variable");
  return loop_depth(c.body()) > 2 ? Verdict::over_budget() : UnrolledPair(tools, c).judge();
}

}  // namespace

Properties unroller_properties() {
  using enum Part;
  return {
      {.id = "equiv.unroller",
       .statement =
           "In each store, the unroller's formulas say what the plain run does: its outcome, "
           "values, assertions and output, and whether another program differs from it.",
       .parts = {solver, values, verifier},
       .inputs = {.outcome = ExpectedOutcome::any,
                  .scale = Scale::tiny,
                  .annotations = Annotations::arbitrary,
                  .choice = true},
       .check = unroller_agrees},
  };
}

}  // namespace imp
