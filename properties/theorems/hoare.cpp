// Hoare logic (leroy09 2.1, 2.2; bertot07 4.3; lean 5 to 7).

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "generators/assertions.hpp"
#include "properties/common/behaviour.hpp"
#include "properties/common/examples.hpp"
#include "properties/common/triple.hpp"
#include "properties/families.hpp"
#include "properties/theorems/forgery.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// `c, s finally Q`, of a run that is decided: it diverges, or ends in Q.
bool finally(const Case& c, const Run& run, Term q) {
  return run.diverges() || (run.terminates() && Valuation(c.model).holds(q, run.store));
}

Run reductions(const Toolchain& tools, const Case& c, Com command, const Store& s) {
  return tools.run(Engine::small_step, setting_of(c), command, s);
}

Verdict conclude_finally(const Case& c, const Run& run, Term q) {
  if (run.is_unknown()) return Verdict::over_budget();
  if (finally(c, run, q)) return Verdict::holds();
  return Verdict::fails("the run does not end in the assertion",
                        {{"the assertion", q ? to_short_line(q, c.program) : "true"},
                         {"the run", show(run, c.names())}});
}

Verdict finally_seq(const Toolchain& tools, const Case& c) {
  Tree tree;
  std::vector<Com> parts = statement_list(c.body());
  const std::size_t cut = c.choice % (parts.size() + 1);
  const Com c1 = tree.sequence(std::span(parts).first(cut));
  const Com c2 = tree.sequence(std::span(parts).subspan(cut));
  Run by_parts = reductions(tools, c, c1, c.store);
  if (by_parts.terminates()) by_parts = reductions(tools, c, c2, by_parts.store);
  if (!finally(c, by_parts, c.program.post()))
    return Verdict::undecided(by_parts, "the parts do not end in Q");
  const Com whole = tree.seq(c1, c2);
  return started(conclude_finally(c, reductions(tools, c, whole, c.store), c.program.post()), c, {},
                 {whole});
}

Verdict finally_while(const Toolchain& tools, const Case& c) {
  const std::optional<LoopEntry> entry = reached_loop(c);
  if (!entry) return Verdict::premise_false("the run reaches no loop");
  const Com loop = entry->loop;
  const Run whole = reductions(tools, c, loop, entry->store);
  if (whole.is_unknown()) return Verdict::over_budget();
  // The premise, in each state in which the body starts.
  Run turn{Stop::none, entry->store};
  for (std::uint64_t steps = 0; turn.terminates() && steps <= whole.steps;
       steps += 1 + turn.steps) {
    const auto [stop, guard] = evaluate(tools, c.model, loop.guard(), turn.store);
    if (stop != Stop::none || !finally(c, turn, loop.invariant()))
      return Verdict::premise_false("the invariant is not kept");
    if (guard == 0) break;
    turn = reductions(tools, c, loop.body(), turn.store);
  }
  if (!finally(c, turn, loop.invariant()))
    return Verdict::undecided(turn, "the invariant is not kept");
  Tree tree;
  return started(
      conclude_finally(c, whole, both(tree, tree.make(Op::not_, loop.guard()), loop.invariant())),
      c, {}, {loop, &entry->store});
}

Verdict finally_consequence(const Toolchain& tools, const Case& c) {
  const Term q = c.program.post();
  const Run premise = reductions(tools, c, c.body(), c.store);
  if (!finally(c, premise, q)) return Verdict::undecided(premise, "the run does not end in Q");
  // The proof uses Q ⇒ Q' only in the final state, so Q' may be anything that is true there. The
  // conclusion is taken from another semantics; from the same one it could not fail.
  Case weakened = c;
  Rng rng(c.choice);
  AssertionGenerator assertions(rng, c.model, weakened.program);
  Term implied = weakened.program.tree.truth(false);
  if (premise.terminates())
    implied =
        rng.coin() ? assertions.pinning(premise.store) : assertions.with_truth(true, premise.store);
  if (!finally(c, premise, implied)) return Verdict::premise_false("Q does not imply Q'");
  return conclude_finally(
      weakened, tools.run(Engine::big_step, ample_for(c, premise), c.body(), c.store), implied);
}

Proof proof_of(const Toolchain& tools, Triple& triple) {
  return consequence(
      triple.pre,
      tools.rules<ProofBuilder>().from_vcg(triple.logic, tools.rules<ConditionGenerator>(),
                                           triple.program.body(), triple.post),
      triple.post);
}

/// Soundness: a derivation is not both accepted and contradicted by the run of `engine`.
auto sound_for(Engine engine) {
  return [engine](const Toolchain& tools, const Case& c) {
    Triple triple(tools, c);
    if (std::optional<Verdict> verdict = triple.untestable()) return *verdict;
    Rng rng(c.choice);
    const Proof proof = forged(rng, triple.program.tree, triple.oracle(), proof_of(tools, triple));
    const Run run = tools.run(engine, ample_for(c, triple.run), c.body(), c.store);
    const bool is_accepted =
        tools.rules<HoareChecker>().accepts(triple.logic, triple.oracle(), proof);
    if (is_accepted && triple.is_broken_by(run, proof.pre, proof.post)) {
      return Verdict::fails("the checker accepts a triple that a run breaks",
                            {{"the precondition", to_short_line(proof.pre, triple.program)},
                             {"the postcondition", to_short_line(proof.post, triple.program)},
                             triple.describe(run)});
    }
    const bool is_tested = is_accepted ? triple.holds(proof.pre, c.store)
                                       : triple.is_broken_by(run, proof.pre, proof.post);
    return is_tested ? Verdict::holds()
                     : Verdict::premise_false("the derivation says nothing of this run");
  };
}

Verdict nax_equivalent(const Toolchain& tools, const Case& c) {
  Triple triple(tools, c);
  const Proof ax = proof_of(tools, triple);
  const auto proves_the_triple = [&](const Proof& d) {
    return same(d.pre, ax.pre) && same(d.command, ax.command) && same(d.post, ax.post) &&
           tools.rules<HoareChecker>().accepts(triple.logic, triple.oracle(), d);
  };
  if (!proves_the_triple(ax)) return Verdict::premise_false("the derivation is not accepted");
  const Proof nax = tools.rules<ProofBuilder>().normalise(ax);
  if (!ProofBuilder::is_normal(nax) || !proves_the_triple(nax))
    return Verdict::fails("the normal form does not prove the triple");
  if (!proves_the_triple(ProofBuilder::denormalise(nax)))
    return Verdict::fails("the way back from the normal form does not prove the triple");
  return Verdict::holds();
}

Verdict a_subst_correct(const Toolchain& tools, const Case& c) {
  Program program = c.program;
  Tree& tree = program.tree;
  std::vector<Term> assertions;
  program.for_each_part([&](Term part) {
    std::ranges::copy(
        nodes_where(part, [](Op op) { return is_condition(op) || is_arithmetic(op); }),
        std::back_inserter(assertions));
  });
  const std::vector<Com> assignments = nodes_of<Com>(program.body(), Op::assign);
  if (assignments.empty()) return Verdict::premise_false("the program has no assignment");
  const Com assignment = assignments[c.choice % assignments.size()];
  assertions.push_back(tree.var(assignment.var()));
  Valuation valuation(c.model);
  Store updated = c.store;
  updated.set(assignment.var(), valuation.value(assignment.expression(), c.store));
  return for_all(assertions, [&](Term p) {
    const Term substituted =
        tools.rules<Substitution>().subst(tree, p, assignment.var(), assignment.expression());
    return same_value(c, p, "after the update", {Stop::none, valuation.value(p, updated)},
                      "substituted, before it",
                      {Stop::none, valuation.value(substituted, c.store)});
  });
}

Verdict div_correct(const Toolchain& tools, const Case& c) {
  return meets_specification(tools, c, division_example());
}

/// Calls `turn(loop, the variant's value, the turns so far)` each time a loop's body is entered.
template <class Turn>
Run watch_variants(const Toolchain& tools, const Case& c, const Turn& turn) {
  Valuation valuation(c.model);
  std::unordered_map<NodeId, std::int64_t> turns;
  const Setting setting{c.model, {.steps = 20'000, .bits = kCaseBudget.bits}};
  return tools.rules<SmallStep>().run(
      tools.semantics(setting), c.body(), c.store, [&](const Configuration& k, auto) {
        if (!k.at(Op::while_) || !k.focus.variant()) return;
        if (valuation.holds(k.focus.guard(), k.state.store)) {
          turn(k.focus, valuation.value(k.focus.variant(), k.state.store), turns[k.focus.id()]++);
        } else {
          turns.erase(k.focus.id());
        }
      });
}

Verdict div_terminates(const Toolchain& tools, const Case& c) {
  if (!is_example(c, division_example()) || !Valuation(c.model).holds(c.program.pre(), c.store))
    return Verdict::premise_false("the precondition is false");
  Int last;
  bool falls = true;
  const Run run = watch_variants(tools, c, [&](Term, const Int& variant, std::int64_t turns) {
    falls = falls && variant >= 0 && (turns == 0 || variant < last);
    last = variant;
  });
  if (falls && !run.diverges())
    return run.terminates() ? Verdict::holds() : Verdict::undecided(run, "the run goes wrong");
  return Verdict::fails("the variant does not fall", {{"the run", show(run, c.names())}});
}

Verdict div_total(const Toolchain& tools, const Case& c) {
  if (!Valuation(c.model).holds(c.program.pre(), c.store))
    return Verdict::premise_false("the precondition is false");
  std::unordered_map<NodeId, Int> bounds;
  bool is_bounded = true;
  const Run run = watch_variants(tools, c, [&](Com loop, const Int& variant, std::int64_t turns) {
    if (turns == 0) bounds[loop.id()] = variant;
    is_bounded = is_bounded && turns <= bounds[loop.id()];
  });
  is_bounded = is_bounded && !run.diverges();
  Program program = c.program;
  const Validity validity =
      validity_of(obligations_of(tools, c.model, program, Correctness::total), c.model, c.names());
  if (validity == Validity::unknown) return Verdict::over_budget();
  if (validity == Validity::invalid)
    return is_bounded ? Verdict::premise_false("the triple is not proved") : Verdict::holds();
  if (is_bounded) return run.is_unknown() ? Verdict::over_budget() : Verdict::holds();
  return Verdict::fails("a loop turns more often than its proved variant allows",
                        {{"the run", show(run, c.names())}});
}

}  // namespace

Properties hoare_properties() {
  using enum Part;
  const auto derivations_in = [](bool (*holds_in)(Model)) {
    return GeneratorParameters{.scale = Scale::tiny,
                               .annotations = Annotations::mixed,
                               .choice = true,
                               .holds_in = holds_in};
  };
  const GeneratorParameters valid{.outcome = ExpectedOutcome::does_not_go_wrong,
                                  .scale = Scale::tiny,
                                  .annotations = Annotations::valid,
                                  .choice = true};
  GeneratorParameters valid_loop = valid;
  valid_loop.shape = Shape::has_loop;
  const GeneratorParameters division{
      .outcome = ExpectedOutcome::terminates,
      .scale = Scale::tiny,
      .holds_in = [](Model m) { return !m.is_bounded() && m.unset == Unset::zero; },
      .program = division_example};
  return {
      {.id = "hoare.finally_seq",
       .statement = "If c1 finally reaches a store from which c2 finally Q, then c1; c2 finally Q.",
       .theorems = {"finally_seq"},
       .parts = {small_step, hoare},
       .inputs = valid,
       .check = finally_seq},
      {.id = "hoare.finally_while",
       .statement = "An invariant that the body keeps holds at the exit, with the guard false.",
       .theorems = {"finally_while"},
       .parts = {small_step, hoare},
       .inputs = valid_loop,
       .check = finally_while},
      {.id = "hoare.finally_consequence",
       .statement = "If c finally Q, and Q implies Q', then c finally Q'.",
       .theorems = {"finally_consequence"},
       .parts = {small_step, hoare, big_step},
       .inputs = valid,
       .check = finally_consequence},
      {.id = "hoare.triple_correct",
       .statement = "A derivation that the rule checker accepts holds on runs.",
       .theorems = {"triple_correct"},
       .parts = {hoare, small_step},
       .inputs = derivations_in(nullptr),
       .check = sound_for(Engine::small_step)},
      {.id = "hoare.ax_sem_sound",
       .statement = "An accepted derivation holds on partial environments, with named predicates.",
       .theorems = {"ax_sem_sound"},
       .parts = {hoare, big_step},
       .inputs = derivations_in([](Model m) { return m.unset != Unset::zero; }),
       .check = sound_for(Engine::big_step)},
      {.id = "hoare.hoare_sound",
       .statement = "Over the naturals, an accepted derivation holds of the denotation.",
       .theorems = {"hoare_sound"},
       .parts = {hoare, denotational},
       .inputs = derivations_in([](Model m) { return m.ints == Ints::nat; }),
       .check = sound_for(Engine::denotational)},
      {.id = "hoare.nax_equivalent",
       .statement = "Normalising a derivation keeps its triple, and so does the way back.",
       .theorems = {"nax_equivalent"},
       .parts = {hoare},
       .inputs = valid,
       .check = nax_equivalent},
      {.id = "hoare.a_subst_correct",
       .statement = "P[x ← e] holds before x := e exactly if P holds after it.",
       .theorems = {"a_subst_correct"},
       .parts = {hoare, expressions},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::arbitrary, .choice = true},
       .check = a_subst_correct},
      {.id = "hoare.div_correct",
       .statement = "Division by subtraction meets its specification, by proof and on runs.",
       .theorems = {"div_correct"},
       .parts = {conditions, hoare},
       .inputs = division,
       .cost = Cost::solver,
       .check = div_correct},
      {.id = "hoare.div_terminates",
       .statement = "The variant of division by subtraction falls at each iteration.",
       .theorems = {"div_terminates"},
       .parts = {hoare, small_step},
       .inputs = division,
       .check = div_terminates},
      {.id = "hoare.div_total",
       .statement = "A proved variant bounds the iterations of every run.",
       .theorems = {"div_total"},
       .parts = {conditions, small_step},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::total},
       .cost = Cost::solver,
       .check = div_total},
  };
}

}  // namespace imp
