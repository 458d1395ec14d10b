// What Z3 is asked and what it answers, against plain evaluation.

#include "verifier/solver.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <z3++.h>

#include "properties/common/findings.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "properties/z3_turn.hpp"
#include "src/logic/linear.hpp"
#include "src/logic/smt.hpp"
#include "src/syntax/json.hpp"

namespace imp {
namespace {

/// Formulas over three variables, and stores for them. To start Z3 costs as much as many questions,
/// so each case asks many.
class Questions {
 public:
  explicit Questions(const Case& c) : rng(choices_of(c)), model(c.model), tree(program.tree) {
    program.names = Names::standard(3);
    for (plain::Values& store : stores) {
      const bool is_small = rng.coin();
      for (std::size_t i = 0; i < 3; ++i)
        store.emplace_back(is_small ? rng.between(model.ints == Ints::nat ? 0 : -7, 7)
                                    : edge_value(rng, model));
    }
  }

  Term variable() { return tree.var(Var(rng.below(3))); }
  Term number(const plain::Number& n) { return tree.num(plain::to_int(n)); }

  Term expression(std::size_t depth) {
    if (depth == 0 && rng.percent(70)) return variable();
    if (depth == 0) return number(rng.percent(80) ? rng.between(-1, 3) : edge_number(rng, 70));
    const Term a = expression(rng.below(depth));
    const Term b = expression(rng.below(depth));
    if (rng.percent(15)) return tree.make(Op::ite, condition(0), a, b);
    return tree.make(rng.pick(kArithmetic), a, b);
  }

  Term condition(std::size_t depth) {
    if (depth == 0 || rng.coin()) {
      const Term a = expression(depth);
      const Term b = expression(rng.below(depth + 1));
      return tree.make(rng.pick(kComparisons), a, b);
    }
    const Term p = rng.percent(10) ? tree.truth(rng.coin()) : condition(depth - 1);
    const Op op = rng.pick(std::array{Op::not_, Op::and_, Op::or_, Op::implies});
    return tree.make(op, p, op == Op::not_ ? Term() : condition(depth - 1));
  }

  /// That `e` has its value in `store`.
  Term has_its_value(Term e, const plain::Values& store) {
    const plain::Number value = plain::logical_value(model, e, store);
    return tree.make(Op::eq, e, number(value));
  }

  Term pinning(const plain::Values& store) {
    Term all;
    for (const Var x : program.names.all())
      all = both(tree, all, has_its_value(tree.var(x), store));
    return all;
  }

  [[nodiscard]] std::string describe(Term t, const plain::Values& store) const {
    return fmt::format("{} in {}", abbreviated(to_json_text(t, program.names), 600),
                       show(plain::to_store(store), program.names));
  }

  Rng rng;
  Model model;
  Program program;
  Tree& tree;
  std::array<plain::Values, 6> stores;
};

/// The store, as a solution for Z3 to evaluate terms in.
z3::model solution_of(z3::context& z3, const SmtEncoder& encoder, const plain::Values& store) {
  z3::model solution(z3);
  for (const auto& [x, constant] : encoder.variables()) {
    const plain::Number n = store[index(x)].value_or(0);
    z3::func_decl declaration = constant.decl();
    z3::expr value = constant.is_bv()
                         ? z3.bv_val(std::int64_t{n.get_si()}, constant.get_sort().bv_size())
                         : z3.int_val(n.get_str().c_str());
    solution.add_const_interp(declaration, value);
  }
  return solution;
}

Verdict encoding_agrees(const Toolchain& /*tools*/, const Case& c) {
  const Z3Turn turn(Z3Runs::in_this_process);
  z3::context z3;
  Questions q(c);
  Findings findings;
  for (std::size_t round = 0; round < 12; ++round) {
    q.model = {c.model.ints, c.model.unset, kEvery<Division>[round % kEvery<Division>.size()]};
    SmtEncoder encoder(
        z3, q.model, q.program.names,
        q.rng.pick(std::array{Encoding::exact, Encoding::native, Encoding::integers}));
    const Term e = q.expression(2);
    const Term p = q.condition(2);
    for (const plain::Values& store : q.stores) {
      for (const Term formula : {q.has_its_value(e, store), p}) {
        const z3::expr encoded = encoder.encode(formula);
        const z3::model solution = solution_of(z3, encoder, store);
        findings.expect(
            solution.eval(encoded, true).is_true() == plain::holds(q.model, formula, store),
            [&] { return q.describe(formula, store) + ", with " + to_flags(q.model); });
        findings.expect(solution.eval(z3::mk_and(encoder.facts()), true).is_true(),
                        [&] { return "a fact about " + q.describe(formula, store); });
      }
    }
  }
  return findings.verdict("an encoded term has another value");
}

Verdict lemmas_are_true(const Toolchain& /*tools*/, const Case& c) {
  const Z3Turn turn(Z3Runs::in_this_process);
  z3::context z3;
  Questions q(c);
  SmtEncoder encoder(z3, q.model, q.program.names, Encoding::integers);
  // Lemmas speak of terms that share a divisor or a factor, and of parity where there is a half.
  const Term shared = q.variable();
  std::vector<Term> terms = {q.tree.make(Op::div, q.variable(), q.tree.num(2))};
  for (const Op op : {Op::mul, Op::div, Op::mod, Op::div, Op::mul}) {
    const Term a = q.variable();
    const Op link = q.rng.pick(std::array{Op::add, Op::sub, Op::mul});
    terms.push_back(
        q.tree.make(op, q.rng.coin() ? a : q.tree.make(link, a, q.expression(0)), shared));
  }
  for (const Term t : terms) encoder.encode(t);
  z3::expr_vector lemmas(z3);
  encoder.lemmas().add_to(lemmas);
  Findings findings;
  for (const plain::Values& store : q.stores) {
    const z3::model solution = solution_of(z3, encoder, store);
    for (const z3::expr& lemma : lemmas)
      findings.expect(solution.eval(lemma, true).is_true(), [&] {
        return lemma.to_string() + " in " + show(plain::to_store(store), q.program.names);
      });
  }

  // What has a solution still has one when its products are taken for unknowns.
  Term truths = q.pinning(q.stores[0]);
  for (const Term t : terms) truths = both(q.tree, truths, q.has_its_value(t, q.stores[0]));
  z3::solver solver(z3, z3::solver::simple());
  solver.set("rlimit", 100'000U);
  Linearisation linear(z3);
  solver.add(linear.of(encoder.encode(truths)));
  solver.add(linear.of(z3::mk_and(lemmas)));
  findings.expect(solver.check() != z3::unsat,
                  [&] { return "the linear form of " + q.describe(truths, q.stores[0]); });
  return findings.verdict("the solver is told something false");
}

/// A formula that is false in the first store, and that Z3 cannot see through.
Term hard_question(Questions& q) {
  const plain::Values& store = q.stores[0];
  Term power = q.variable();
  if (q.rng.coin()) {
    for (int i = 0; i < 5; ++i) power = q.tree.make(Op::mul, power, power);
  } else {
    power = q.tree.make(Op::add, power, q.number(plain::power_of_two(40'000)));
  }
  return q.tree.make(Op::not_, both(q.tree, q.pinning(store), q.has_its_value(power, store)));
}

/// A product of so high a degree that Z3 is told only its sign, in a store that suits it. The
/// formula is false there.
Term question_about_a_sign(Questions& q, plain::Values& store) {
  for (std::optional<plain::Number>& n : store)
    n = q.rng.between(q.model.ints == Ints::nat ? 0 : -1, 1);
  // Where products wrap, their factors do not tell their sign.
  if (q.model.wraps()) store = {3, edge_value(q.rng, q.model), 0};
  Term power = q.tree.var(Var{0});
  for (int i = 0; i < 4; ++i) power = q.tree.make(Op::mul, power, power);
  const Term factor = q.tree.var(Var{1});
  const auto negated = [&](Term t) { return q.tree.make(Op::sub, q.number(0), t); };
  const bool is_first = q.rng.coin();
  Term facts = q.pinning(store);
  // Products that share one factor are still different products.
  for (const auto& [a, b] :
       {std::pair{power, factor}, {negated(power), factor}, {power, negated(factor)}})
    facts = both(q.tree, facts,
                 q.has_its_value(q.tree.make(Op::mul, is_first ? a : b, is_first ? b : a), store));
  return q.tree.make(Op::not_, facts);
}

void judge_answer(const Questions& q, Term formula, const Prover::Answer& answer,
                  Findings& findings) {
  for (const plain::Values& store : q.stores)
    findings.expect(answer.validity != Validity::valid || plain::holds(q.model, formula, store),
                    [&] { return "valid, but false: " + q.describe(formula, store); });
  if (answer.validity != Validity::invalid) return;
  const plain::Values found = plain::values(answer.counterexample);
  const bool is_store = found.size() == 3 && std::ranges::all_of(found, [&](const auto& n) {
                          return n && plain::is_value(q.model.ints, *n);
                        });
  findings.expect(is_store && !plain::holds(q.model, formula, found),
                  [&] { return "no counterexample: " + q.describe(formula, found); });
}

Verdict answers_are_true(const Toolchain& /*tools*/, const Case& c) {
  const Z3Turn turn(Z3Runs::in_this_process);
  Questions q(c);
  Prover prover(c.model, q.program.names, Effort::quick);
  Findings findings;
  bool is_answered = false;
  const auto ask = [&](Term formula) {
    const Prover::Answer answer = prover.prove(formula);
    is_answered |= answer.validity != Validity::unknown;
    judge_answer(q, formula, answer, findings);
  };
  for (const plain::Values& store : std::span(q.stores).first(2)) {
    const Term pinned = q.pinning(store);
    ask(q.tree.make(Op::implies, pinned, q.condition(1)));
  }
  ask(q.condition(0));
  // Valid only by the range of the model, or only just not.
  const Term x = q.variable();
  const unsigned width = plain::width(c.model.ints);
  ask(q.tree.make(Op::ge, x,
                  q.number(width > 0 ? plain::Number(-plain::power_of_two(width - 1)) : 0)));
  if (width > 0) ask(q.tree.make(Op::le, x, q.number(plain::power_of_two(width - 1) - 1)));
  if (!c.model.wraps()) ask(hard_question(q));
  if (!c.model.wraps() || width <= 16) {
    for (plain::Values& store : std::span(q.stores).last(3)) ask(question_about_a_sign(q, store));
  }
  Verdict verdict = findings.verdict("an answer of the solver is false");
  return verdict.failed() || is_answered ? verdict : Verdict::over_budget();
}

/// A formula that is false in the first store, and seldom in one that Z3 suggests: it is told only
/// the sign of the product. So each of its methods is tried, and soon gives up.
Term opaque_question(Questions& q) {
  const Term x = q.variable();
  Term factor = q.model.wraps() ? x : q.number(plain::power_of_two(18'000));
  for (int i = 0; i < 4 && q.model.wraps(); ++i) factor = q.tree.make(Op::mul, factor, factor);
  return q.tree.make(Op::not_, q.has_its_value(q.tree.make(Op::mul, factor, x), q.stores[0]));
}

Verdict batches_are_answered(const Toolchain& /*tools*/, const Case& c) {
  Questions q(c);
  std::vector<Term> formulas;
  const auto add_pinned = [&] {
    const Term pinned = q.pinning(q.rng.pick(q.stores));
    formulas.push_back(q.tree.make(Op::implies, pinned, q.condition(1)));
  };
  add_pinned();
  add_pinned();
  formulas.push_back(opaque_question(q));
  // After so many questions with no answer, the solver asks no more.
  if (!c.model.wraps() && q.rng.coin()) {
    const Term too_large = q.tree.make(Op::gt, q.variable(), q.number(plain::power_of_two(40'000)));
    formulas.insert(formulas.end(), 20, too_large);
  }
  add_pinned();
  add_pinned();

  const Z3Turn turn(Z3Runs::in_a_child);
  const std::vector<Prover::Answer> answers = Solver(c.model, q.program.names).prove_each(formulas);
  if (answers.size() != formulas.size())
    return Verdict::fails("a question is left without an answer");
  Findings findings;
  for (std::size_t i = 0; i < answers.size(); ++i)
    judge_answer(q, formulas[i], answers[i], findings);
  Verdict verdict = findings.verdict("an answer of the solver is false");
  return verdict.failed() || answers[0].validity != Validity::unknown ? verdict
                                                                      : Verdict::over_budget();
}

}  // namespace

Properties solver_properties() {
  GeneratorParameters soon_decided = kSeedOnly;
  soon_decided.holds_in = [](Model model) { return !model.wraps() || model.ints == Ints::wrap8; };
  using enum Part;
  return {
      {.id = "solver.encoding",
       .statement = "In each encoding, a term whose variables are pinned has its plain value, and "
                    "what is assumed of it is true.",
       .parts = {solver, values},
       .inputs = kSeedOnly,
       .cost = Cost::solver,
       .check = encoding_agrees},
      {.id = "solver.lemmas",
       .statement = "Each lemma about products and quotients is true, and making a formula linear "
                    "loses no solution.",
       .parts = {solver},
       .inputs = kSeedOnly,
       .cost = Cost::solver,
       .check = lemmas_are_true},
      {.id = "solver.answers",
       .statement = "What is called valid is true in sampled stores, however hard or large it is, "
                    "and a counterexample is a store that falsifies it.",
       .parts = {solver, values},
       .inputs = kSeedOnly,
       .cost = Cost::solver,
       .check = answers_are_true},
      {.id = "solver.batches",
       .statement = "Each question in a list gets its own answer from the child process, and one "
                    "that every method gives up on is not called valid.",
       .parts = {values},
       .inputs = soon_decided,
       .cost = Cost::proof,
       .check = batches_are_answered},
  };
}

}  // namespace imp
