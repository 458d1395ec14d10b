#include "src/logic/entailment.hpp"

#include <algorithm>
#include <iterator>
#include <string>
#include <utility>

#include "src/logic/assertion.hpp"
#include "src/logic/refinement.hpp"

namespace imp {
namespace {

constexpr unsigned kUnitsPerCheck = 150'000;
constexpr std::int64_t kUnitsPerQuestion = 1'200'000;
constexpr std::int64_t kCostOfAsking = 500;  // Z3 does not count setting out, or making a solution.
constexpr std::size_t kMaxRefinements = 60;

/// What the solver's context has used so far.
std::int64_t resources_used(const z3::solver& solver) {
  const z3::stats statistics = solver.statistics();
  for (unsigned i = 0; i < statistics.size(); ++i) {
    if (statistics.key(i) == "rlimit count")
      return statistics.is_uint(i) ? statistics.uint_value(i)
                                   : std::int64_t(statistics.double_value(i));
  }
  return 0;
}

}  // namespace

Entailment::Entailment(z3::context& z3, Model model, const Names& names,
                       std::span<const Term> formulas)
    : z3_(z3),
      variables_(names.size()),
      encoder_(z3, model, names, Encoding::native),
      linear_(z3),
      solver_(z3, z3::solver::simple()),
      facts_(z3),
      switches_(formulas.size()) {
  z3::params parameters(z3);
  parameters.set("arith.solver", 2U);
  parameters.set("rlimit", kUnitsPerCheck);
  parameters.set("ctrl_c", false);
  solver_.set(parameters);

  for (const Term formula : formulas) formulas_.push_back(encoder_.encode(formula));
  has_products_ = encoder_.is_nonlinear() && !model.wraps();
  for (const z3::expr& fact : encoder_.facts()) facts_.push_back(fact);
  encoder_.lemmas().add_quotients_to(facts_);
  for (const z3::expr& fact : facts_) solver_.add(has_products_ ? linear_.of(fact) : fact);
}

z3::expr Entailment::linear(std::size_t formula) {
  return has_products_ ? linear_.of(formulas_[formula]) : formulas_[formula];
}

z3::expr Entailment::switch_of(std::size_t hypothesis) {
  std::optional<z3::expr>& known = switches_[hypothesis];
  if (!known) {
    const z3::expr made = z3_.constant(z3_.int_symbol(int(hypothesis)), z3_.bool_sort());
    solver_.add(z3::implies(made, linear(hypothesis)));
    known = made;
  }
  return *known;
}

Entailment::Formulas Entailment::core() const {
  Formulas used;
  for (const z3::expr& literal : solver_.unsat_core()) {
    if (const z3::symbol name = literal.decl().name(); name.kind() == Z3_INT_SYMBOL)
      used.push_back(std::size_t(name.to_int()));
  }
  std::ranges::sort(used);
  return used;
}

void Entailment::charge(Allowance& allowance) {
  const std::int64_t used = resources_used(solver_);
  allowance.units -= kCostOfAsking + std::max<std::int64_t>(0, used - counted_);
  counted_ = used;
}

Entailment::Formulas Entailment::really_false(const z3::model& solution, const Formulas& hypotheses,
                                              const Formulas& goals) const {
  const auto is_false = [&](std::size_t i) { return !solution.eval(formulas_[i], true).is_true(); };
  Formulas found;
  if (!has_products_ || std::ranges::none_of(hypotheses, is_false))
    std::ranges::copy_if(goals, std::back_inserter(found), is_false);
  return found;
}

bool Entailment::refine(const z3::model& solution, const Formulas& hypotheses,
                        const Formulas& doubted, Allowance& allowance) {
  Refinement refinement(linear_, solution);
  for (const std::size_t i : hypotheses) refinement.explain(formulas_[i]);
  for (const std::size_t i : doubted) refinement.explain(formulas_[i]);
  if (!refinement.has_products()) return false;
  std::vector<z3::expr> lemmas = refinement.by_algebra();
  if (lemmas.empty()) lemmas = refinement.by_implied_equations(solver_);
  if (lemmas.empty()) lemmas = refinement.by_signs();
  for (const z3::expr& lemma : lemmas) solver_.add(lemma);
  allowance.units -= std::int64_t(refinement.work());
  return !lemmas.empty();
}

std::optional<Entailment::Answer> Entailment::search(const Formulas& hypotheses,
                                                     const Formulas& goals,
                                                     Allowance& allowance) try {
  if (allowance.is_spent()) return std::nullopt;
  counted_ = resources_used(solver_);
  z3::expr_vector switches(z3_);
  for (const std::size_t i : hypotheses) switches.push_back(switch_of(i));
  z3::expr_vector all(z3_);
  for (const std::size_t i : goals) all.push_back(linear(i));
  switches.push_back(z3_.bool_const(("question." + std::to_string(questions_++)).c_str()));
  solver_.add(z3::implies(switches.back(), !z3::mk_and(all)));

  const std::int64_t least = std::max<std::int64_t>(0, allowance.units - kUnitsPerQuestion);
  for (std::size_t round = 0;; ++round) {
    const z3::check_result result = solver_.check(switches);
    charge(allowance);
    if (result == z3::unsat) return Answer{Validity::valid, core()};
    if (result == z3::unknown) return std::nullopt;
    const z3::model solution = solver_.get_model();
    if (Formulas refuted = really_false(solution, hypotheses, goals); !refuted.empty())
      return Answer{Validity::invalid, std::move(refuted), encoder_.store_of(solution, variables_)};
    Formulas doubted;
    std::ranges::copy_if(goals, std::back_inserter(doubted),
                         [&](std::size_t i) { return !solution.eval(linear(i), true).is_true(); });
    if (doubted.empty()) return std::nullopt;
    if (round == kMaxRefinements || allowance.units <= least ||
        !refine(solution, hypotheses, doubted, allowance))
      return Answer{Validity::unknown, std::move(doubted)};
  }
} catch (const FormulaTooLarge&) {
  return std::nullopt;
}

Entailment::Answer Entailment::check(const Formulas& hypotheses, const Formulas& goals,
                                     Allowance& allowance) {
  return search(hypotheses, goals, allowance).value_or(Answer{Validity::unknown, goals});
}

}  // namespace imp
