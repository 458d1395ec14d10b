#include "verifier/verify.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "src/absint/annotate.hpp"
#include "src/core/walk.hpp"
#include "src/logic/unroll.hpp"
#include "src/syntax/print/printer.hpp"
#include "verifier/infer/inference.hpp"
#include "verifier/infer/needs.hpp"
#include "verifier/infer/samples.hpp"
#include "verifier/infer/terms.hpp"
#include "verifier/solver.hpp"

namespace imp {
namespace {

bool is_valid_condition(const CheckedCondition& condition) {
  return condition.answer.validity == Validity::valid;
}

/// Feeds the search with the stores that the solver suggests.
class Refuter {
 public:
  Refuter(const VerifierRules& rules, Program& program, Model model, StoreSearch& search)
      : rules_(rules),
        program_(program),
        model_(model),
        search_(search),
        solver_(model, program.names) {}

  /// A state that falsifies a condition is often not one to start from. But what the program never
  /// assigns was the same at the start, and the rest is chosen to satisfy the precondition.
  bool try_counterexamples(const std::vector<CheckedCondition>& conditions) {
    constexpr std::size_t kMaxTried = 8;
    const std::size_t count = program_.names.size();
    std::size_t tried = 0;
    for (const auto& [obligation, answer] : conditions) {
      if (answer.validity != Validity::invalid) continue;
      if (search_.try_store(first_variables(answer.counterexample))) return true;
      if (++tried == kMaxTried) break;
      if (!obligation.origin || obligation.kind == ObligationKind::variant) continue;
      Symbolic symbolic(program_.tree, model_, count);
      SymbolicState start = symbolic.start({});
      for (const Com c : nodes_of<Com>(program_.body(), Op::assign)) symbolic.havoc(c.var(), start);
      const Term pre = symbolic.value(or_true(program_.tree, program_.pre()), start);
      const Prover::Answer joint =
          rules_.answer(solver_, symbolic.make(Op::implies, pre, obligation.formula));
      if (joint.validity != Validity::invalid) continue;
      Store store(count, Unset::zero);
      Valuation valuation(model_);
      for (const Var x : store.all())
        store.set(x, valuation.value(symbolic.value(x, start), joint.counterexample));
      if (search_.try_store(store)) return true;
    }
    return false;
  }

  bool try_unrolling(Correctness correctness) {
    Tree& tree = program_.tree;
    Unroller unroller(tree, model_, program_.names.size(), given_variables(program_));
    Symbolic& symbolic = unroller.symbolic();
    const auto try_one_of = [&](Term stores) {
      const Prover::Answer answer = rules_.answer(
          solver_,
          symbolic.make(Op::not_,
                        symbolic.make(Op::and_, unroller.starts_in(program_.pre()), stores)));
      if (answer.validity == Validity::invalid)
        search_.try_store(unroller.start_of(answer.counterexample));
      return answer.validity;
    };
    for (const std::size_t turns : kUnrolledTurns) {
      const Unrolled runs = unroller.unroll(program_.body(), {}, turns);
      const Term post = symbolic.value(or_true(tree, program_.post()), runs.end);
      const Term misses = symbolic.make(Op::and_, runs.end.path, symbolic.make(Op::not_, post));
      if (try_one_of(any_of(tree, std::array{misses, runs.goes_wrong, runs.fails_assert})) !=
          Validity::valid) {
        break;
      }
      if (runs.is_cut.is(Op::false_)) break;
      if (correctness == Correctness::total) try_one_of(runs.is_cut);
      if (search_.failing()) break;
    }
    return search_.failing().has_value();
  }

 private:
  [[nodiscard]] Store first_variables(const Store& solution) const {
    return overlay(Store(program_.names.size(), Unset::error), solution);
  }

  const VerifierRules& rules_;
  Program& program_;
  Model model_;
  StoreSearch& search_;
  Solver solver_;
};

void refute(const VerifierPasses& passes, Program& program, Model model, Correctness correctness,
            Sampling sampling, std::span<const Lead> leads, Verification& result) {
  Witness witness(passes, program, model, correctness);
  StoreSearch search(program, model, [&](const Store& start, Budget budget) {
    return witness.test(start, budget);
  });
  const auto with_solver = [&](const auto& attempt) {
    try {
      return attempt();
    } catch (const FormulaTooLarge&) {
      return false;
    }
  };
  Refuter refuter(passes.rules, program, model, search);
  const auto try_leads = [&] {
    return std::ranges::any_of(leads,
                               [&](const Lead& lead) { return search.try_store(lead.state); });
  };
  // Cheapest first.
  if (search.try_samples(sampling) ||
      with_solver([&] { return refuter.try_counterexamples(result.conditions); }) ||
      with_solver([&] { return refuter.try_unrolling(correctness); }) || try_leads() ||
      search.try_harder() || search.try_near_constants()) {
    result.refutation = witness.refutation(*search.failing());
  }
  result.false_invariants = witness.false_invariants();
}

/// A condition far into a long program has a long history, and mostly follows from the end of it.
/// This gives it with only its last few hypotheses, or nothing if it is short anyway.
Term from_last_steps(Tree& tree, Term condition) {
  constexpr std::size_t kShort = 60;
  constexpr std::size_t kKept = 3;
  if (!condition.is(Op::implies) || is_within(condition, kShort) ||
      !is_within(condition.right(), kShort))
    return {};
  Term recent;
  Term path = condition.left();
  for (std::size_t i = 0; i < kKept && path.is(Op::and_) && is_within(path.right(), kShort); ++i) {
    recent = both(tree, path.right(), recent);
    path = path.left();
  }
  return recent ? tree.make(Op::implies, recent, condition.right()) : Term();
}

std::vector<Prover::Answer> answers_to(const VerifierRules& rules, Program& program, Model model,
                                       std::vector<Term> formulas) {
  constexpr std::size_t kFew = 20;
  std::vector<Term> stronger;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < formulas.size() && formulas.size() > kFew; ++i) {
    if (const Term t = from_last_steps(program.tree, formulas[i])) {
      stronger.push_back(t);
      places.push_back(i);
    }
  }
  const std::vector<Prover::Answer> early =
      Solver(model, program.names, Effort::quick).prove_each(stronger);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (early[i].validity == Validity::valid) formulas[places[i]] = program.tree.truth(true);
  }
  Solver solver(model, program.names);
  return rules.answers(solver, formulas);
}

Verification decide_conditions(const VerifierPasses& passes, Program& program, Model model,
                               Correctness correctness, AfterAssert known) {
  const std::vector<Obligation> obligations =
      passes.conditions.obligations(program, model, correctness, known);
  std::vector<Term> formulas;
  formulas.reserve(obligations.size() + 1);
  for (const Obligation& obligation : obligations) formulas.push_back(obligation.formula);
  if (program.pre()) formulas.push_back(program.tree.make(Op::not_, program.pre()));
  std::vector<Prover::Answer> answers = answers_to(passes.rules, program, model, formulas);

  for (Prover::Answer& answer : answers) answer.validity = passes.rules.established(answer);
  Verification result;
  result.is_vacuous = program.pre() && answers.back().validity == Validity::valid;
  for (std::size_t i = 0; i < obligations.size(); ++i)
    result.conditions.push_back({obligations[i], std::move(answers[i])});
  return result;
}

/// The annotations in which two versions of one program differ.
std::vector<Inferred> changed_annotations(const Program& before, const Program& after) {
  const auto is_annotated = [](Op op) { return op == Op::while_ || op == Op::assert_; };
  const std::vector<Com> old_points = nodes_where<Com>(before.body(), is_annotated);
  const std::vector<Com> new_points = nodes_where<Com>(after.body(), is_annotated);
  std::vector<Inferred> changed;
  for (std::size_t i = 0; i < old_points.size(); ++i) {
    const auto compare = [&](Inferred::Kind kind, Term was, Term is) {
      if (is && !same(was, is) && !is.is(Op::true_))
        changed.push_back({kind, {before.span(old_points[i].id()).line, 0}, to_line(is, after)});
    };
    if (old_points[i].is(Op::assert_)) {
      compare(Inferred::Kind::assert_, old_points[i].assertion(), new_points[i].assertion());
    } else {
      compare(Inferred::Kind::invariant, old_points[i].invariant(), new_points[i].invariant());
      compare(Inferred::Kind::variant, old_points[i].variant(), new_points[i].variant());
    }
  }
  return changed;
}

/// Its conditions, if a program with invariants is proved as it would be without `--infer`.
std::optional<Verification> as_ordinary_proof(const VerifierPasses& passes, Program& program,
                                              Model model, Correctness correctness) try {
  strengthen_asserts(program, model);
  Verification result =
      decide_conditions(passes, program, model, correctness, AfterAssert::it_alone);
  if (result.verdict() != Verification::Verdict::proved) return std::nullopt;
  return result;
} catch (const FormulaTooLarge&) {
  return std::nullopt;
}

}  // namespace

Verification::Verdict Verification::verdict() const {
  if (refutation) return Verdict::refuted;
  return std::ranges::all_of(conditions, is_valid_condition) ? Verdict::proved : Verdict::unproved;
}

Program with_inferred_intervals(const VerifierPasses& passes, const Program& program, Model model) {
  const AnalyserFor<Intervals> analyser{passes.analyser, passes.intervals, model};
  const Ranges start = analyser.ranges_of(program.pre(), program.names.size());
  return analyser.annotate(program, start, Annotation::strengthen).annotated;
}

Verification verify(const VerifierPasses& passes, Program& program, Model model,
                    Correctness correctness, Sampling sampling) {
  Verification result =
      decide_conditions(passes, program, model, correctness, AfterAssert::it_alone);
  if (result.verdict() != Verification::Verdict::proved)
    refute(passes, program, model, correctness, sampling, {}, result);
  return result;
}

Verification verify_inferring(const VerifierPasses& passes, Program& program, Model model,
                              Correctness correctness, Sampling sampling, Diligence diligence) {
  const Program source = program;
  std::vector<Store> starts;
  if (loop_depth(program.body()) > 0)
    starts = Tracer(passes, program, model).draw_starts(sampling.seed, runs_for(diligence));
  InferenceTask task{.starts = starts, .diligence = diligence};
  for (const Com loop : nodes_of<Com>(program.body(), Op::while_)) {
    if (correctness == Correctness::total) task.must_end.push_back(loop.id());
  }
  const Inference inference = infer(passes, program, model, task);

  const Program with_invariants = program;
  std::optional<Verification> result;
  if (inference.is_promising) result = as_ordinary_proof(passes, program, model, correctness);
  if (!result) {
    // What an `assert` needs may be false, so the program that is run has only what is true there.
    program = with_inferred_intervals(passes, with_invariants, model);
    result = decide_conditions(passes, program, model, correctness, AfterAssert::all_that_was);
    if (result->verdict() != Verification::Verdict::proved)
      refute(passes, program, model, correctness, sampling, inference.leads, *result);
  }
  if (!result->refutation) result->inferred = changed_annotations(source, program);
  return std::move(*result);
}

}  // namespace imp
