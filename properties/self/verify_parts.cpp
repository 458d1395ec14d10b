// The steps of `verify` that need no solver, against plain runs.

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "properties/common/planted.hpp"
#include "properties/common/request.hpp"
#include "properties/families.hpp"
#include "src/core/walk.hpp"
#include "verifier/infer/needs.hpp"
#include "verifier/verify.hpp"

namespace imp {
namespace {

Verdict witness_agrees(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  const Program program = at_times_assuming(rng, c);
  const plain::Values start = plain::values(c.store);
  const AnnotatedRun run(c.model, program.body(), start);
  if (run.is_unknown()) return Verdict::over_budget();
  const Request request{c.model, program,
                        c.choice % 2 == 0 ? Correctness::total : Correctness::partial};
  Witness witness(tools.verifier(), program, c.model, request.correctness);
  const Attempt::Result result = witness.test(c.store, kSearchBudgets[0]).result;
  if (result == Attempt::Result::undecided) {
    const bool is_left =
        !run.diverges() && witness.test(c.store, kSearchBudgets[1]).result == result;
    return is_left ? request.fails("a short run is left undecided", start) : Verdict::over_budget();
  }
  if ((result == Attempt::Result::fails) != request.is_broken_by(run))
    return request.fails(result == Attempt::Result::fails
                             ? "a run that keeps the triple is taken to break it"
                             : "a run that breaks the triple is passed",
                         start);
  std::set<NodeId> blamed;
  for (const auto& [loop, from] : witness.false_invariants()) blamed.insert(loop);
  if (blamed != run.false_invariants)
    return request.fails("the invariants that a run finds false are others", start);
  if (result == Attempt::Result::passes || !is_start(c.model, c.program, c.program.declared, start))
    return Verdict::holds();
  return really_refutes(request, witness.refutation(c.store));
}

/// A new variable is assigned somewhere in the program, and read after it.
Verdict unset_is_noticed(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  Program program = erased(c.program);
  Tree& tree = program.tree;
  for (const Var x : program.names.all()) program.declared.insert(x);
  plain::Values start = plain::values(overlay(c.store, {}));
  const Var fresh = program.names.intern("fresh'");
  start.resize(program.names.size());
  Com body = program.body();
  for (std::size_t copies = 1 + rng.below(2); copies > 0; --copies)
    body = with_statement(rng, tree, body, tree.assign(fresh, tree.num(0)));
  const Com reading =
      tree.if_(tree.make(Op::eq, tree.var(fresh), tree.num(0)), tree.skip(), tree.skip());
  // Nothing is known after `assert true`, so the condition for the reading has no premise.
  program.set_body(
      tree.sequence(std::array<Term, 3>{body, tree.make(Op::assert_, tree.truth(true)), reading}));

  const plain::Trace run = plain::run(c.model, body, start, 300);
  if (!run.terminates()) return Verdict::premise_false("the program does not terminate");
  bool is_called_safe = true;
  for (const Obligation& obligation :
       tools.rules<ObligationGenerator>().obligations(program, c.model, Correctness::partial)) {
    if (obligation.goal && obligation.goal.id() == reading.id())
      is_called_safe &= Valuation(c.model).holds(obligation.formula, plain::to_store(run.store));
  }
  if (!is_called_safe || run.store[index(fresh)]) return Verdict::holds();
  return Request{c.model, program}.fails("reading an unset variable is called safe", start);
}

/// Each loop of a turn forgets what it assigns. This appends, in the order of the text, what those
/// variables held when it ended.
void add_forgotten(Com c, const std::map<NodeId, plain::Values>& exits, plain::Values& state) {
  if (c.is(Op::while_)) {
    const auto exit = exits.find(c.id());
    for (const Term assignment : nodes_of(c, Op::assign))
      state.push_back(exit == exits.end() ? std::nullopt : exit->second[index(assignment.var())]);
    return;
  }
  for (std::size_t i = 0; i < kMaxChildren; ++i) {
    if (const Term part = c.child(i); part && is_command(part.op()))
      add_forgotten(Com(part), exits, state);
  }
}

/// The program is the body of a loop, whose variant is one of its variables.
Verdict variant_condition(const Toolchain& tools, const Case& c) {
  const bool has_variants = std::ranges::any_of(nodes_of<Com>(c.body(), Op::while_),
                                                [](Com loop) { return bool(loop.variant()); });
  if (c.store.size() == 0 || has_variants)
    return Verdict::premise_false("the program has a variant of its own, or no variable");
  const plain::Values start = plain::values(c.store);
  std::map<NodeId, plain::Values> exits;
  bool keeps_invariants = true;
  const plain::Trace turn =
      plain::run(c.model, c.body(), start, 300, [&](Com loop, const plain::Trace& now) {
        exits[loop.id()] = now.store;
        keeps_invariants &= plain::holds(c.model, loop.invariant(), now.store);
      });
  if (!turn.terminates() || turn.fails_assert || !turn.keeps_assumptions || !keeps_invariants)
    return Verdict::premise_false("the program does not terminate, or an annotation is false");
  plain::Values state = start;
  add_forgotten(c.body(), exits, state);

  Program program = c.program;
  Tree& tree = program.tree;
  const Var x = Var(choices_of(c).below(c.store.size()));
  program.set_body(tree.while_(tree.truth(true), program.body(), {}, tree.var(x)));
  bool is_met = true;
  for (const Obligation& obligation :
       tools.rules<ObligationGenerator>().obligations(program, c.model, Correctness::total)) {
    if (obligation.kind == ObligationKind::variant && obligation.goal.id() == program.body_id)
      is_met &= Valuation(c.model).holds(obligation.formula, plain::to_store(state));
  }
  const plain::Number before = start[index(x)].value_or(0);
  if (is_met == ((before >= 0 || c.model.wraps()) && turn.store[index(x)].value_or(0) < before))
    return Verdict::holds();
  return Request{c.model, program, Correctness::total}.fails(
      is_met ? "a variant that does not fall meets its condition"
             : "a variant that falls misses its condition",
      start);
}

bool have_equal_variants(const Program& a, const Program& b) {
  return std::ranges::equal(nodes_of<Com>(a.body(), Op::while_),
                            nodes_of<Com>(b.body(), Op::while_), are_equal_trees, &Com::variant,
                            &Com::variant);
}

bool gives_every_variable(Model model, const Program& source, const plain::Values& start) {
  Program given = source;
  give_every_variable(given);
  const auto agrees = [&](const plain::Values& store) {
    return plain::holds(model, given.pre(), store) == plain::holds(model, source.pre(), store);
  };
  return given_variables(given).size() == source.names.size() && agrees(start) &&
         agrees(plain::Values(start.size()));
}

/// `--infer` proves a program with stronger annotations, in the place of the one that it was given.
Verdict strengthening_keeps_the_triple(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  const Program source = at_times_assuming(rng, c);
  const plain::Values start = plain::values(c.store);
  if (!gives_every_variable(c.model, source, start))
    return Request{c.model, source}.fails("giving every variable changes the precondition", start);
  if (!plain::holds(c.model, source.pre(), start))
    return Verdict::premise_false("the precondition is false");
  const AnnotatedRun before(c.model, source.body(), start);
  if (before.is_unknown()) return Verdict::over_budget();

  const bool adds_intervals = rng.coin();
  Program stronger =
      adds_intervals ? with_inferred_intervals(tools.verifier(), source, c.model) : source;
  if (!adds_intervals) strengthen_asserts(stronger, c.model);
  const AnnotatedRun after(c.model, stronger.body(), start);
  const Request request{c.model, stronger};
  if (!are_equal_trees(source.pre(), stronger.pre()) ||
      !are_equal_trees(source.post(), stronger.post()) || source.declared != stronger.declared ||
      !have_equal_variants(source, stronger))
    return request.fails("strengthening changes the triple", start);
  if (after.stop != before.stop || after.store != before.store ||
      after.keeps_assumptions != before.keeps_assumptions)
    return request.fails("strengthening changes the run", start);
  if (before.fails_assert && !after.fails_assert)
    return request.fails("strengthening loses a false assertion", start);
  if (adds_intervals && (after.fails_assert != before.fails_assert ||
                         after.false_invariants.size() != before.false_invariants.size()))
    return request.fails("intervals change the truth of an annotation", start);
  return Verdict::holds();
}

}  // namespace

Properties verify_part_properties() {
  using enum Part;
  return {
      {.id = "verify.witness",
       .statement =
           "A run is taken to break a triple exactly if the plain run does, and in the same way.",
       .parts = {verifier, values},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::mixed, .choice = true},
       .check = witness_agrees},
      {.id = "verify.unset",
       .statement = "Reading a variable that a run has left unset is never called safe.",
       .parts = {conditions, values},
       .inputs = {.outcome = ExpectedOutcome::terminates,
                  .scale = Scale::tiny,
                  .choice = true,
                  .holds_in = [](Model m) { return m.unset == Unset::read_error; }},
       .check = unset_is_noticed},
      {.id = "verify.variants",
       .statement = "A variant meets its condition in a state exactly if the turn lowers it, and "
                    "it is not negative there or the integers wrap.",
       .parts = {conditions, values},
       .inputs = {.outcome = ExpectedOutcome::terminates,
                  .scale = Scale::tiny,
                  .annotations = Annotations::valid,
                  .choice = true},
       .cost = Cost::moderate,
       .check = variant_condition},
      {.id = "verify.strengthening",
       .statement = "What --infer adds to annotations leaves the triple, its runs and its false "
                    "assertions as they were.",
       .parts = {verifier, values},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::mixed, .choice = true},
       .cost = Cost::moderate,
       .check = strengthening_keeps_the_triple},
  };
}

}  // namespace imp
