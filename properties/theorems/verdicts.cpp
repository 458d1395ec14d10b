// The verdicts of `verify` and `equiv` on thousands of programs, with a stand-in for the solver.

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "properties/theorems/families.hpp"
#include "properties/theorems/few_states.hpp"
#include "properties/theorems/pairs.hpp"
#include "properties/theorems/request.hpp"
#include "properties/theorems/triple.hpp"
#include "src/core/walk.hpp"
#include "verifier/equiv.hpp"
#include "verifier/verify.hpp"

namespace imp {
namespace {

constexpr Sampling kNoSamples{.draws = 0};  // So that every store comes from the solver.
constexpr std::size_t kSurelyUnrolled = 8;

bool is_soon_unrolled(Com c) { return size(c) <= 200 && loop_depth(c) <= 1 && !may_spin(c); }

Verdict triple_is_judged(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  const Program program = at_times_assuming(rng, c);
  if (!is_soon_unrolled(program.body())) return Verdict::over_budget();
  const Request request{c.model, program, rng.coin() ? Correctness::total : Correctness::partial};
  const plain::Values start = plain::values(c.store);
  const plain::Trace run = plain::run(c.model, program.body(), start, 200);
  if (run.is_unknown()) return Verdict::over_budget();
  const std::vector<Store> visited = Triple(tools, c).visited;
  // A loop may run for long from a store that is pieced together from a counterexample.
  const bool doubts = loop_depth(program.body()) > 0 || rng.coin();
  const InFewStates rules(tools.rules<VerifierRules>(), doubts, c.model, given_variables(program),
                          {&c.store, 1}, visited);
  Program verified = program;
  const Verification result =
      verify(tools.verifier(rules), verified, c.model, request.correctness, kNoSamples);
  if (result.refutation) return really_refutes(request, *result.refutation);
  if (rules.has_given_up()) return Verdict::over_budget();

  const auto admits = [&](const Store& state) {
    return plain::holds(c.model, program.pre(), plain::values(state));
  };
  if (result.is_vacuous == std::ranges::any_of(visited, admits))
    return request.fails("it is misjudged whether a store satisfies the precondition", start);
  if (!is_start(c.model, program, program.declared, start) || !request.is_broken_by(run))
    return Verdict::holds();
  if (result.verdict() == Verification::Verdict::proved)
    return request.fails("a false triple is proved", start);
  return run.most_turns > kSurelyUnrolled
             ? Verdict::holds()
             : request.fails("a short run breaks the triple, and it is not refuted", start);
}

/// Two programs that are alike but for something that is easily overlooked.
void make_twins(Rng& rng, Model model, std::array<Program, 2>& sources) {
  const bool declares = model.unset != Unset::zero && rng.percent(20);
  if (!declares && !(model.ints == Ints::wrap8 && rng.percent(30))) return;
  Program& first = sources[0];
  Tree& tree = first.tree;
  const Var hidden = first.names.intern("hidden");
  const Term printing = tree.make(Op::print, declares ? tree.var(hidden) : tree.num(0));
  first.set_body(declares ? tree.seq(printing, first.body()) : tree.skip());
  sources[1] = first;
  if (declares) {
    first.declared.insert(hidden);
  } else {
    first.set_body(tree.sequence(std::vector<Term>(256, printing)));  // A count of them wraps to 0.
  }
}

/// Two programs that do nothing unless `key` is 1, and stores for them.
class LockedPair {
 public:
  LockedPair(Rng& rng, const Case& c)
      : model_(c.model),
        sources_(locked(rng, c)),
        pair_(sources_[0], sources_[1]),
        oracle_(c.model, sources_, pair_.names()),
        observed_(most_of(rng, pair_.names().all())),
        start_(store_by_name(c, pair_.names(), rng)) {
    if (const std::optional<Var> hidden = pair_.names().find("hidden")) {
      observed_.erase(*hidden);
      if (model_.unset != Unset::zero) start_[index(*hidden)].reset();
    }
    // The first store that the solver suggests is run, and the second only if it is asked for.
    const std::size_t key = index(pair_.names().find("key").value());
    for (const int value : {0, 1}) {
      start_[key] = value;
      stores_.push_back(plain::to_store(start_));
    }
    is_open_ = rng.percent(10);
  }

  Verdict judge(const Toolchain& tools, bool doubts) {
    const std::array runs = {oracle_.run(0, start_), oracle_.run(1, start_)};
    const std::optional<bool> differs = can_be_told_apart(runs[0], runs[1], observed_);
    if (!differs || std::ranges::any_of(runs, &plain::Trace::is_unknown) ||
        loop_depth(pair_.joint().body()) > 1 || may_spin(pair_.joint().body()))
      return Verdict::over_budget();
    const InFewStates rules(tools.rules<VerifierRules>(), doubts, model_,
                            named_variables(pair_.joint().pre()),
                            std::span(stores_).last(is_open_ ? 1 : 2));
    const Equivalence result = compare_programs(tools.verifier(rules), pair_, observed_, model_,
                                                kNoSamples, Diligence::none);
    if (result.verdict == Equivalence::Verdict::differ)
      return oracle_.really_differ(result, observed_);
    if (!says_what_it_rests_on(result))
      return Verdict::fails("a pass misstates what it rests on", {{"its reason", result.reason}});
    if (is_vacuous(runs) && !rules.has_given_up()) {
      return result.verdict == Equivalence::Verdict::inconclusive
                 ? Verdict::holds()
                 : oracle_.fails("a comparison on no store has a verdict", start_);
    }
    if (!oracle_.admits(start_))
      return Verdict::premise_false("the store is not one to start from");
    if (*differs && covers(result, runs[0], runs[1]))
      return oracle_.fails("programs that differ are proved equal", start_);
    const bool is_within_reach =
        !doubts && !rules.has_given_up() && std::ranges::all_of(runs, [](const plain::Trace& run) {
          return !run.diverges() && run.keeps_assumptions && run.most_turns <= kSurelyUnrolled;
        });
    if (is_within_reach && result.verdict != Equivalence::Verdict::proved &&
        !result.reason.ends_with("too large for Z3"))
      return oracle_.fails("two short programs are left undecided", start_);
    return Verdict::holds();
  }

 private:
  static std::array<Program, 2> locked(Rng& rng, const Case& c) {
    std::array<Program, 2> sources = draw_pair(rng, c);
    make_twins(rng, c.model, sources);
    if (rng.coin()) std::swap(sources[0], sources[1]);
    for (Program& program : sources) {
      Tree& tree = program.tree;
      const Term key = tree.var(program.names.intern("key"));
      program.set_body(tree.if_(tree.make(Op::eq, key, tree.num(1)), program.body(), tree.skip()));
    }
    return sources;
  }

  /// Whether the solver knows no store from which the programs are meant to run.
  [[nodiscard]] bool is_vacuous(const std::array<plain::Trace, 2>& runs) const {
    const bool breaks_assumption = !std::ranges::all_of(runs, &plain::Trace::keeps_assumptions);
    return !plain::holds(model_, pair_.joint().pre(), start_) ||
           (is_open_ && breaks_assumption && loop_depth(pair_.joint().body()) == 0);
  }

  Model model_;
  std::array<Program, 2> sources_;
  ProgramPair pair_;
  PlainPair oracle_;
  VarSet observed_;
  plain::Values start_;  // The key fits.
  std::vector<Store> stores_;
  bool is_open_ = false;  // The solver knows only the store in which the key fits.
};

Verdict pair_is_judged(const Toolchain& tools, const Case& c) {
  if (size(c.body()) > 200) return Verdict::over_budget();
  if (c.names().find("key") || c.names().find("hidden"))
    return Verdict::premise_false("the program has a name that this property needs");
  Rng rng = choices_of(c);
  const bool doubts = rng.percent(15);
  return LockedPair(rng, c).judge(tools, doubts);
}

}  // namespace

Properties verify_verdict_properties() {
  return {{.id = "verify.verdicts",
           .statement =
               "With a solver that knows only the states of one run, a triple that the run "
               "breaks is never proved, and is refuted if the run is short.",
           .theorems = {},
           .parts = {Part::verifier, Part::conditions},
           .check = triple_is_judged,
           .demand = {.scale = Scale::tiny, .annotations = Annotations::mixed, .choice = true},
           .thinning = 4}};
}

Properties equiv_verdict_properties() {
  return {{.id = "equiv.verdicts",
           .statement =
               "With a solver that knows only two stores, programs that differ from one are "
               "never proved equal, short ones are decided, and no store is no pass.",
           .theorems = {},
           .parts = {Part::verifier, Part::values},
           .check = pair_is_judged,
           .demand = {.scale = Scale::tiny, .choice = true},
           .thinning = 3}};
}

}  // namespace imp
