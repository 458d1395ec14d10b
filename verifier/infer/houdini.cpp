#include "verifier/infer/houdini.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"

namespace imp {
namespace {

// The first formulas of each clause.
constexpr std::size_t kPathFormula = 0;
constexpr std::size_t kSmallnessFormula = 1;
constexpr std::size_t kGoalFormula = 2;

constexpr std::int64_t kSmall = 10'000;

bool has_large_value(const Store& state) {
  for (const Var x : state.all()) {
    if (abs(state[x]) > kSmall) return true;
  }
  return false;
}

}  // namespace

Houdini::Houdini(z3::context& z3, Program& program, Model model, const HornSystem& system,
                 Allowance& allowance)
    : z3_(z3),
      program_(program),
      model_(model),
      system_(system),
      allowance_(allowance),
      symbolic_(program.tree, model, program.names.size()) {}

Houdini::Encoded& Houdini::encoded(const Clause& clause) {
  Encoded& e = encoded_[&clause];
  if (e.entailment) return e;
  std::vector<Term> formulas = {clause.path, smallness(clause),
                                or_true(program_.tree, clause.goal)};
  for (const std::size_t i : kept_) {
    for (const InvariantAt& premise : clause.premises) {
      if (premise.loop != facts_[i].loop) continue;
      e.assumed.emplace_back(i, formulas.size());
      formulas.push_back(symbolic_.make(Op::implies, premise.state.path,
                                        symbolic_.value(facts_[i].formula, premise.state)));
    }
    if (!clause.next || clause.next->loop != facts_[i].loop) continue;
    e.established.emplace(i, formulas.size());
    formulas.push_back(symbolic_.value(facts_[i].formula, clause.next->state));
  }
  e.entailment.emplace(z3_, model_, program_.names, formulas);
  return e;
}

Entailment::Answer Houdini::ask(const Clause& clause, const Chosen& assumed, const Chosen& wanted,
                                Entailment::Formulas hypotheses) {
  Encoded& e = encoded(clause);
  std::map<std::size_t, std::size_t> fact_of;
  hypotheses.push_back(kPathFormula);
  for (const auto& [fact, formula] : e.assumed) {
    if (!assumed.contains(fact)) continue;
    hypotheses.push_back(formula);
    fact_of[formula] = fact;
  }
  Entailment::Formulas goals = {kGoalFormula};
  for (const std::size_t fact : wanted) {
    goals.push_back(e.established.at(fact));
    fact_of[goals.back()] = fact;
  }
  Entailment::Answer answer = e.entailment.value().check(hypotheses, goals, allowance_);
  std::erase_if(answer.formulas, [](std::size_t formula) { return formula <= kGoalFormula; });
  for (std::size_t& formula : answer.formulas) formula = fact_of.at(formula);
  return answer;
}

Term Houdini::smallness(const Clause& clause) {
  Tree& tree = program_.tree;
  std::vector<Term> bounds;
  if (clause.premises.empty() || !model_.contains(kSmall)) return tree.truth(true);
  for (const Var x : system_.relevant[clause.premises[0].loop].elements()) {
    bounds.push_back(tree.make(Op::le, tree.var(x), tree.num(kSmall)));
    bounds.push_back(tree.make(Op::ge, tree.var(x), tree.num(-kSmall)));
  }
  return all_of(tree, bounds);
}

bool Houdini::holds_when_small(const Clause& clause, const Chosen& wanted) {
  return ask(clause, kept_, wanted, {kSmallnessFormula}).validity == Validity::valid;
}

Houdini::Chosen Houdini::established_by(const Clause& clause, const Chosen& among) const {
  Chosen wanted;
  for (const std::size_t i : among) {
    if (clause.next && facts_[i].loop == clause.next->loop) wanted.insert(i);
  }
  return wanted;
}

bool Houdini::sift_clause(const Clause& clause, const Chosen& settled,
                          std::vector<Counterexample>& found) {
  Chosen wanted = established_by(clause, kept_);
  std::erase_if(wanted, [&](std::size_t i) { return settled.contains(i); });
  const std::size_t before = wanted.size();
  while (!wanted.empty()) {
    Entailment::Answer answer = ask(clause, kept_, wanted);
    if (answer.validity == Validity::valid) break;
    std::vector<std::size_t>& doubted = answer.formulas;
    if (doubted.empty()) doubted.assign(wanted.begin(), wanted.end());
    if (answer.validity == Validity::invalid) {
      const InvariantAt& next = clause.next.value();
      Store after(program_.names.size(), Unset::zero);
      Valuation valuation(model_);
      for (const Var x : system_.relevant[next.loop].elements())
        after.set(x, valuation.value(symbolic_.value(x, next.state), answer.counterexample));
      Chosen equations(doubted.begin(), doubted.end());
      std::erase_if(equations, [&](std::size_t i) { return facts_[i].form != FactForm::equation; });
      const bool is_deep = !equations.empty() && has_large_value(answer.counterexample) &&
                           holds_when_small(clause, equations);
      found.push_back({std::move(answer.counterexample), next.loop, std::move(after),
                       !equations.empty(), is_deep});
    } else if (doubted.size() == wanted.size()) {
      // The question was too hard, and may not be without the hardest part.
      Chosen polynomials = wanted;
      std::erase_if(polynomials,
                    [&](std::size_t i) { return facts_[i].form != FactForm::polynomial; });
      const std::size_t worst = worst_first(polynomials.size() > 1 ? polynomials : wanted).front();
      const FactForm hardest = facts_[worst].form;
      std::erase_if(doubted, [&](std::size_t i) {
        return hardest == FactForm::polynomial ? i != worst : facts_[i].form != hardest;
      });
    }
    for (const std::size_t i : doubted) {
      wanted.erase(i);
      kept_.erase(i);
    }
  }
  return wanted.size() != before;
}

std::vector<Houdini::Counterexample> Houdini::sift(const std::vector<Fact>& guesses) {
  const Chosen settled = kept_;
  for (const Fact& guess : guesses) {
    const auto is_same = [&](std::size_t i) {
      return facts_[i].loop == guess.loop && same(facts_[i].formula, guess.formula);
    };
    if (std::ranges::any_of(settled, is_same)) continue;
    kept_.insert(facts_.size());
    facts_.push_back(guess);
  }
  encoded_.clear();

  std::vector<Counterexample> found;
  std::set<const Clause*> open;  // In the order of the text, as they lie in one array.
  for (const Clause& clause : system_.clauses) open.insert(&clause);
  while (!open.empty()) {
    const Clause& clause = *open.extract(open.begin()).value();
    if (!clause.next || !sift_clause(clause, settled, found)) continue;
    for (const Clause& other : system_.clauses) {
      if (&other != &clause && !other.premises.empty() &&
          other.premises[0].loop == clause.next->loop)
        open.insert(&other);
    }
  }
  encoded_.clear();
  return found;
}

Entailment::Answer Houdini::prove(const Clause& goal) { return ask(goal, kept_, {}); }

std::vector<std::size_t> Houdini::worst_first(const Chosen& facts) const {
  std::vector<std::size_t> order(facts.rbegin(), facts.rend());
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
    return std::pair(facts_[i].form, size(facts_[i].formula));
  });
  return order;
}

void Houdini::add_support(const Clause& clause, const Chosen& wanted, Chosen& needed) {
  if (ask(clause, needed, wanted).validity == Validity::valid) return;
  for (const FactForm worst : {FactForm::polynomial, FactForm::congruence, FactForm::solved}) {
    Chosen offered = needed;
    for (const std::size_t i : kept_) {
      if (facts_[i].form <= worst) offered.insert(i);
    }
    const Entailment::Answer answer = ask(clause, offered, wanted);
    if (answer.validity != Validity::valid) continue;
    needed.insert(answer.formulas.begin(), answer.formulas.end());
    return;
  }
  for (const auto& [fact, formula] : encoded(clause).assumed) needed.insert(fact);
}

bool Houdini::suffices(const Chosen& facts, const std::vector<const Clause*>& goals) {
  const auto holds = [&](const Clause& clause, const Chosen& wanted) {
    return ask(clause, facts, wanted).validity == Validity::valid;
  };
  return std::ranges::all_of(goals, [&](const Clause* goal) { return holds(*goal, {}); }) &&
         std::ranges::all_of(system_.clauses, [&](const Clause& clause) {
           const Chosen wanted = established_by(clause, facts);
           return wanted.empty() || clause.premises.empty() || holds(clause, wanted);
         });
}

std::vector<Fact> Houdini::needed_for(const std::vector<const Clause*>& goals) {
  constexpr std::size_t kMaxTriedWithout = 60;
  Chosen needed;
  for (const Clause* goal : goals) add_support(*goal, {}, needed);
  for (Chosen supported; supported != needed;) {
    Chosen fresh;
    std::ranges::set_difference(needed, supported, std::inserter(fresh, fresh.end()));
    supported = needed;
    for (const Clause& clause : system_.clauses) {
      if (const Chosen wanted = established_by(clause, fresh); !wanted.empty())
        add_support(clause, wanted, needed);
    }
  }
  // A solver's cores are not the least, and a fact may serve only one that has since been dropped.
  kept_ = needed;
  encoded_.clear();
  for (const Clause& clause : system_.clauses) encoded(clause);
  for (const Clause* goal : goals) encoded(*goal);
  for (std::size_t before = 0; before != needed.size() && needed.size() <= kMaxTriedWithout;) {
    before = needed.size();
    for (const std::size_t i : worst_first(needed)) {
      needed.erase(i);
      if (!suffices(needed, goals)) needed.insert(i);
    }
  }
  return facts_of_choice(needed);
}

std::vector<Fact> Houdini::facts_of_choice(const Chosen& chosen) const {
  std::vector<Fact> facts;
  for (const std::size_t i : chosen) facts.push_back(facts_[i]);
  return facts;
}

}  // namespace imp
