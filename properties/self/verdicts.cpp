// The verdicts of `verify` and `equiv` on thousands of programs, with a stand-in for the solver.

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "properties/common/few_states.hpp"
#include "properties/common/pairs.hpp"
#include "properties/common/request.hpp"
#include "properties/common/triple.hpp"
#include "properties/families.hpp"
#include "src/core/walk.hpp"
#include "src/syntax/read/parser.hpp"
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

/// Something that is easily overlooked, in which two programs that are otherwise alike may differ.
enum class Twist : std::uint8_t { none, declaration, many_prints, endless_growth };

Twist draw_twist(Rng& rng, Model model) {
  if (model.unset != Unset::zero && rng.percent(20)) return Twist::declaration;
  if (model.ints == Ints::wrap8 && rng.percent(25)) return Twist::many_prints;
  return !model.is_bounded() && rng.percent(1) ? Twist::endless_growth : Twist::none;
}

std::array<Program, 2> twisted_pair(Rng& rng, const Case& c, Twist twist) {
  if (twist == Twist::many_prints) {
    Program talker;  // A count of its prints wraps round to 0.
    const Term printing = talker.tree.make(Op::print, talker.tree.num(0));
    talker.set_body(talker.tree.sequence(std::vector<Term>(256, printing)));
    return {parse("skip"), talker};
  }
  if (twist == Twist::endless_growth)
    return {parse("skip"),
            parse("hidden := 2; while hidden > 0 do hidden := hidden * hidden done")};
  std::array<Program, 2> sources = draw_pair(rng, c);
  if (twist == Twist::declaration) {
    Program& first = sources[0];
    const Var hidden = first.names.intern("hidden");
    first.set_body(
        first.tree.seq(first.tree.make(Op::print, first.tree.var(hidden)), first.body()));
    sources[1] = first;
    first.declared.insert(hidden);
  }
  return sources;
}

/// Two programs that do nothing unless `key` is 1, and stores for them.
class LockedPair {
 public:
  LockedPair(Rng& rng, const Case& c)
      : model_(c.model),
        twist_(draw_twist(rng, c.model)),
        sources_(locked(rng, twisted_pair(rng, c, twist_))),
        pair_(sources_[0], sources_[1]),
        oracle_(c.model, sources_, pair_.names()),
        observed_(most_of(rng, pair_.names().all())),
        start_(store_by_name(c, pair_.names(), rng)) {
    if (const std::optional<Var> hidden = pair_.names().find("hidden")) {
      observed_.erase(*hidden);
      if (twist_ == Twist::declaration) start_[index(*hidden)].reset();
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
    const bool is_known = differs && std::ranges::none_of(runs, &plain::Trace::is_unknown);
    if ((!is_known && twist_ != Twist::endless_growth) || loop_depth(pair_.joint().body()) > 1 ||
        may_spin(pair_.joint().body()))
      return Verdict::over_budget();
    const InFewStates rules(tools.rules<VerifierRules>(), doubts, model_,
                            named_variables(pair_.joint().pre()),
                            std::span(stores_).last(is_open_ ? 1 : 2));
    const Equivalence result = compare_programs(tools.verifier(rules), pair_, observed_, model_,
                                                kNoSamples, Diligence::none);
    if (twist_ == Twist::endless_growth) return is_no_pass(result, doubts);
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
    if (differs == true && covers(result, runs[0], runs[1]))
      return oracle_.fails("programs that differ are proved equal", start_);
    const bool is_within_reach = !doubts && !rules.has_given_up() &&
                                 std::ranges::all_of(runs, is_short) &&
                                 !std::ranges::all_of(runs, &plain::Trace::diverges);
    if (is_within_reach && result.verdict != Equivalence::Verdict::proved &&
        !result.reason.ends_with("too large for Z3"))
      return oracle_.fails("two short programs are left undecided", start_);
    return Verdict::holds();
  }

 private:
  static bool is_short(const plain::Trace& run) {
    return run.keeps_assumptions && run.most_turns <= kSurelyUnrolled;
  }

  [[nodiscard]] Verdict is_no_pass(const Equivalence& result, bool doubts) const {
    const bool names_store =
        result.example && result.example->start[pair_.names().find("key").value()] == 1;
    return result.verdict == Equivalence::Verdict::inconclusive && (doubts || names_store)
               ? Verdict::holds()
               : oracle_.fails("it is passed over that only one program stops", start_);
  }

  static std::array<Program, 2> locked(Rng& rng, std::array<Program, 2> sources) {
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
  Twist twist_;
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
           .statement = "With a solver that knows only the states of one run, a triple that the "
                        "run breaks is never proved, and is refuted if the run is short.",
           .parts = {Part::verifier, Part::conditions},
           .inputs = {.scale = Scale::tiny, .annotations = Annotations::mixed, .choice = true},
           .cost = Cost::moderate,
           .check = triple_is_judged}};
}

Properties equiv_verdict_properties() {
  return {{.id = "equiv.verdicts",
           .statement = "With a solver that knows only two stores, programs that differ from one "
                        "are never proved equal, short ones are decided, and no store is no pass.",
           .parts = {Part::verifier, Part::values},
           .inputs = {.scale = Scale::tiny, .choice = true},
           .cost = Cost::moderate,
           .check = pair_is_judged}};
}

}  // namespace imp
