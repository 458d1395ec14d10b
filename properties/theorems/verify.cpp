// `verify`, end to end and in its parts, against plain runs.

#include "verifier/verify.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "properties/theorems/families.hpp"
#include "properties/theorems/planted.hpp"
#include "properties/theorems/triple.hpp"
#include "properties/z3_turn.hpp"
#include "src/logic/horn.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// Whether the run shows the triple false in this way.
bool breaks_by(Refutation::Kind kind, Model model, const Program& program, Correctness correctness,
               const plain::Trace& run) {
  if (!run.keeps_assumptions && kind != Refutation::Kind::assertion) return false;
  switch (kind) {
    case Refutation::Kind::assertion: return run.fails_assert;
    case Refutation::Kind::goes_wrong: return run.goes_wrong();
    case Refutation::Kind::diverges: return run.diverges() && correctness == Correctness::total;
    case Refutation::Kind::postcondition:
      return run.terminates() && !plain::holds(model, program.post(), run.store);
  }
  no_such_case();
}

bool breaks(Model model, const Program& program, Correctness correctness, const plain::Trace& run) {
  using enum Refutation::Kind;
  return std::ranges::any_of(
      std::array{assertion, goes_wrong, diverges, postcondition},
      [&](auto kind) { return breaks_by(kind, model, program, correctness, run); });
}

/// A call of `verify`.
struct Request {
  Model model;
  const Program& program;
  Correctness correctness;
  bool infers = false;

  [[nodiscard]] Verdict fails(std::string_view how, const plain::Values& start) const {
    return Verdict::fails(
        how,
        {{"the triple", abbreviated(to_line(program), 2000)},
         {"the flags", fmt::format("{}{}{}", to_flags(model),
                                   correctness == Correctness::total ? " --total" : "",
                                   infers ? " --infer" : "")},
         {"the store", show(plain::to_store(start), program.names)},
         {"the plain run", plain::show(plain::run(model, program.body(), start), program.names)}});
  }
};

Verdict really_refutes(const Request& request, const Refutation& refutation) {
  const auto& [model, program, correctness, infers] = request;
  const plain::Values start = plain::values(refutation.start);
  if (!is_start(model, program, program.declared, start))
    return request.fails("the refuting store is not one to start from", start);
  const plain::Trace run = plain::run(model, program.body(), start);
  if (!breaks_by(refutation.kind, model, program, correctness, run))
    return run.is_unknown() ? Verdict::over_budget()
                            : request.fails("the refuting store does not refute", start);
  // Inference annotates a copy, whose commands have other numbers.
  if (refutation.kind == Refutation::Kind::goes_wrong && !infers &&
      !run.reached.contains(refutation.place))
    return request.fails("the refutation blames a command that the run does not reach", start);
  const bool has_stopped = refutation.kind == Refutation::Kind::postcondition ||
                           refutation.kind == Refutation::Kind::goes_wrong;
  if (has_stopped &&
      (refutation.run.stop != run.stop || plain::values(refutation.run.store) != run.store))
    return request.fails("the refuting run ends otherwise", start);
  return Verdict::holds();
}

/// That the verdict is borne out by the runs from `stores`, and from the store that it names.
Verdict verdict_is_true(const Toolchain& tools, const Request& request,
                        std::span<const plain::Values> stores) {
  const auto& [model, program, correctness, infers] = request;
  const Z3Turn turn(Z3Runs::in_a_child);
  constexpr Sampling kFew{.draws = 32};
  Program verified = program;
  const Verification result = infers ? verify_inferring(tools.verifier(), verified, model,
                                                        correctness, kFew, Diligence::quick)
                                     : verify(tools.verifier(), verified, model, correctness, kFew);
  if (result.refutation) return really_refutes(request, *result.refutation);

  const bool is_proved = result.verdict() == Verification::Verdict::proved;
  bool is_tested = false;
  for (const plain::Values& start : stores) {
    if (!is_start(model, program, program.declared, start)) continue;
    if (result.is_vacuous) return request.fails("a precondition that holds is called false", start);
    const plain::Trace run = plain::run(model, program.body(), start);
    const bool is_broken = breaks(model, program, correctness, run);
    if (is_proved && is_broken) return request.fails("a false triple is proved", start);
    if (is_broken && is_within_easy_reach(model, program))
      return request.fails("a plainly false triple is not refuted", start);
    is_tested |= is_proved ? !run.is_unknown() : is_broken;
  }
  return is_tested ? Verdict::holds() : Verdict::premise_false("no run bears on the verdict");
}

Verdict generated_triples(const Toolchain& tools, const Case& c) {
  constexpr std::size_t kMaxSize = 300;
  if (size(c.body()) > kMaxSize) return Verdict::over_budget();
  const plain::Values start = plain::values(c.store);
  const bool can_be_total = std::ranges::all_of(nodes_of<Com>(c.body(), Op::while_),
                                                [](Com loop) { return bool(loop.variant()); });
  Rng rng = choices_of(c);
  const Correctness correctness =
      can_be_total && rng.coin() ? Correctness::total : Correctness::partial;
  return verdict_is_true(tools, {c.model, c.program, correctness, rng.percent(30)}, {&start, 1});
}

// With 0 for `$d` each triple is true, in most models. With 1 it has a single flaw.
constexpr auto kPlantedTriples = std::to_array<std::string_view>({
    "{ u = u and v = v } $D if $N then y := $d else y := 0 end { y = 0 }",
    "{ u = u and v = v } $D y := 0; if not $N then skip else y := $d end; assert y = 0; z := y { z "
    "= 0 }",
    "{ u = u and v = v } $D assert $N => $d = 0; skip { true }",
    "{ u = u and v = v } $D y := 1; if $N then y := 1 - $d end; z := 5 / y { true }",
    "{ u = u and v = v } $D y := 1; if $N then y := 1 - $d end; while 5 % y > 5 do skip done { "
    "true }",
    "{ x = x and y < 0 and y + 2 <= $d and y >= -2 } $D z := x / y { true }",
    "{ u = u and v = v } $D assume not $N or $d = 1; y := 0; if $N then y := 1 end { y = 0 }",
    "{ $N } $D y := u - v { y = $u - $v + $d }",

    "{ u > 50 => v = 1 } $D assert true; y := u { y > 50 or $d = 0 }",
    "{ not (u < 30 or v != 2) } $D assert u >= 30; y := u { y >= 30 + $d }",
    "{ n >= 0 and n <= $k } $D while n > 0 invariant n >= 0 variant n do w := 1; n := n - 1 done; "
    "if $d = 1 then y := w end { true }",
    "{ u = u and v = v } $D if $N then skip else w := 1 end; if $d = 1 then y := w end { true }",
    "{ $N } $D i := 0; while i < $k invariant i >= 0 and i <= $k variant $k - i do i := i + 1 done "
    "{ i = $k + $d }",
    "{ $N } $D i := $d * 5; while i < $k invariant i >= 0 and i <= $k variant $k - i do i := i + 1 "
    "done { i = $k }",
    "{ u = u and v = v } $D i := 0; y := 0; while i < $k invariant y = 0 and i >= 0 variant $k - i "
    "do if $N and i = $k - 1 then y := $d end; i := i + 1 done { y = 0 }",
    "{ u = u and v = v } $D i := 0; y := 0; while i < $k do if $N then y := $d end; i := i + 1 "
    "done { y = 0 }",
    "{ u = u and v = v } $D i := $k; while i > 0 invariant i >= 0 variant i do if $N then i := i - "
    "1 + $d else i := i - 1 end done { i = 0 }",
    "{ u = u and v = v } $D i := $k; while i > 0 invariant i >= 0 variant i do i := i - 1; j := 0; "
    "while j < 1 and $N invariant j >= 0 and i >= 0 variant 1 - j do j := 1; if $d = 1 then i := "
    "$k end done done { i = 0 }",
    "{ $N } $D i := 0; while i < 1 invariant i >= 0 and i <= 1 do i := 1 - $d done { i = 1 }",
    "{ u = u and v = v } $D y := 1; while $N and $d = 1 invariant y = 1 variant 1 do skip done { y "
    "= 1 }",
    "{ $N } $D y := 1; while u > 0 do skip done { y = 1 + $d }",
});

Verdict planted_triples(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  const Needle needle(rng, c.model);
  std::string text = needle.fill(rng.pick(kPlantedTriples));
  const bool is_flawed = rng.percent(70);
  text = filled(text, "d", is_flawed ? "1" : "0");
  // The flaw stays, and the solver cannot find it.
  if (is_flawed && rng.percent(20)) text.insert(text.size() - 1, needle.fill("or u = $H "));
  text = filled(text, "D", rng.percent(85) ? "int y, z, i, j;" : "");
  const Program program = parse(text);
  const Correctness correctness = rng.percent(60) ? Correctness::total : Correctness::partial;
  const bool infers = rng.percent(30);
  return verdict_is_true(tools, {c.model, program, correctness, infers},
                         needle.stores(program.names));
}

Verdict witness_agrees(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  Program program = c.program;
  if (c.store.size() > 0 && rng.percent(30)) {
    Tree& tree = program.tree;
    const Term assumed = tree.make(Op::gt, tree.var(Var(rng.below(c.store.size()))), tree.num(0));
    program.set_body(with_statement(rng, tree, program.body(), tree.assume(assumed)));
  }
  const plain::Values start = plain::values(c.store);
  const plain::Trace run = plain::run(c.model, program.body(), start, 300);
  if (run.is_unknown()) return Verdict::over_budget();
  const Request request{c.model, program,
                        c.choice % 2 == 0 ? Correctness::total : Correctness::partial};
  Witness witness(tools.verifier(), program, c.model, request.correctness);
  const Attempt::Result result = witness.test(c.store, kSearchBudgets[0]).result;
  if (result == Attempt::Result::undecided) return Verdict::over_budget();
  if ((result == Attempt::Result::fails) != breaks(c.model, program, request.correctness, run))
    return request.fails(result == Attempt::Result::fails
                             ? "a run that keeps the triple is taken to break it"
                             : "a run that breaks the triple is passed",
                         start);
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
  return Request{c.model, program, Correctness::partial}.fails(
      "reading an unset variable is called safe", start);
}

/// The program is the body of a loop, whose variant is one of its variables.
Verdict variant_condition(const Toolchain& tools, const Case& c) {
  if (c.store.size() == 0 || !nodes_of(c.body(), Op::while_).empty())
    return Verdict::premise_false("the program has a loop, or no variable");
  Program program = erased(c.program);
  Tree& tree = program.tree;
  const plain::Values start = plain::values(c.store);
  const plain::Trace turn = plain::run(c.model, program.body(), start);
  if (!turn.terminates()) return Verdict::premise_false("the program does not terminate");
  const Com body = program.body();
  return for_all(Variables{std::min<std::size_t>(c.store.size(), 3)}, [&](Var x) {
    program.set_body(tree.while_(tree.truth(true), body, {}, tree.var(x)));
    bool is_met = true;
    for (const Obligation& obligation :
         tools.rules<ObligationGenerator>().obligations(program, c.model, Correctness::total)) {
      if (obligation.kind == ObligationKind::variant)
        is_met &= Valuation(c.model).holds(obligation.formula, c.store);
    }
    const plain::Number before = start[index(x)].value_or(0);
    if (is_met == (before >= 0 && turn.store[index(x)].value_or(0) < before))
      return Verdict::holds();
    return Request{c.model, program, Correctness::total}.fails(
        is_met ? "a variant that does not fall meets its condition"
               : "a variant that falls misses its condition",
        start);
  });
}

/// With no loop there is no unknown, so the clauses of `verify --horn` are plain conditions.
Verdict clauses_agree(const Toolchain& /*tools*/, const Case& c) {
  const plain::Values start = plain::values(c.store);
  if (loop_depth(c.body()) > 0 || !is_start(c.model, c.program, {}, start))
    return Verdict::premise_false("the program has a loop, or the store is not one to start from");
  const plain::Trace run = plain::run(c.model, c.body(), start);
  if (run.is_unknown()) return Verdict::over_budget();
  Program program = c.program;
  Valuation valuation(c.model);
  const bool are_met =
      std::ranges::all_of(horn_clauses(program, c.model).clauses, [&](const Clause& clause) {
        return !valuation.holds(clause.path, c.store) || valuation.holds(clause.goal, c.store);
      });
  if (are_met != breaks(c.model, c.program, Correctness::partial, run)) return Verdict::holds();
  return Request{c.model, c.program, Correctness::partial}.fails(
      are_met ? "a run that breaks the triple meets every clause"
              : "a run that keeps the triple breaks a clause",
      start);
}

}  // namespace

Properties verify_properties() {
  using enum Part;
  using enum Construct;
  return {
      {"verify.witness",
       "A run is taken to break a triple exactly if the plain run does, and in the same way.",
       {},
       {verifier, values},
       witness_agrees,
       {.scale = Scale::tiny, .annotations = Annotations::mixed, .choice = true}},
      {"verify.unset",
       "Reading a variable that a run has left unset is never called safe.",
       {},
       {conditions, values},
       unset_is_noticed,
       {.fate = Fate::terminates,
        .scale = Scale::tiny,
        .choice = true,
        .holds_in = [](Model m) { return m.unset == Unset::read_error; }}},
      {"verify.variants",
       "A variant meets its condition in a state exactly if it is not negative there, and the turn "
       "lowers it.",
       {},
       {conditions, values},
       variant_condition,
       {.fate = Fate::terminates, .scale = Scale::tiny, .shape = Shape::loop_free}},
      {"verify.clauses",
       "Without loops, a store meets every Horn clause of a program exactly if its run keeps the "
       "triple.",
       {},
       {values, values},
       clauses_agree,
       {.scale = Scale::tiny,
        .shape = Shape::loop_free,
        .annotations = Annotations::mixed,
        .holds_in = [](Model m) { return m.unset == Unset::zero; }},
       std::nullopt,
       false,
       3},
      {"verify.generated",
       "With or without --infer and --total, no run breaks a proved triple, and a refuting store "
       "really refutes.",
       {},
       {verifier, solver},
       generated_triples,
       {.scale = Scale::tiny,
        .annotations = Annotations::mixed,
        .choice = true,
        .without = {mul, div, mod, big}},
       std::nullopt,
       true,
       4},
      {"verify.planted",
       "A triple with one planted flaw is never proved, and its true twin is never refuted.",
       {},
       {verifier, solver},
       planted_triples,
       {.scale = Scale::tiny, .choice = true},
       std::nullopt,
       true,
       4},
  };
}

}  // namespace imp
