#include "src/logic/refinement.hpp"

#include <algorithm>
#include <utility>

namespace imp {

const Int& Refinement::value(const Monomial& monomial) {
  const auto [at, is_new] = values_.try_emplace(monomial);
  if (is_new) at->second = numeral_value(solution_.eval(linear_.of(Polynomial(1, monomial)), true));
  return at->second;
}

Int Refinement::value(const Polynomial& p) {
  Int sum;
  for (const auto& [monomial, n] : p.terms()) sum = sum + (n * value(monomial));
  return sum;
}

void Refinement::explain(const z3::expr& formula) {
  if (formula.num_args() == 0 || !explained_.insert(formula.id()).second) return;
  work_ += 10;
  if (formula.is_not()) {
    explain(formula.arg(0));
    return;
  }
  const bool truth = holds(formula);
  if (formula.arg(0).is_int()) {
    explain_comparison(formula, truth);
    return;
  }
  const bool one_part_decides =
      formula.is_and() ? !truth : truth && (formula.is_or() || formula.is_implies());
  for (unsigned i = 0; i < formula.num_args(); ++i) {
    const bool deciding_value = formula.is_implies() && i == 0 ? false : truth;
    if (one_part_decides && holds(formula.arg(i)) != deciding_value) continue;
    explain(formula.arg(i));
    if (one_part_decides) return;
  }
}

void Refinement::explain_comparison(const z3::expr& atom, bool truth) {
  literals_.push_back(truth ? linear_.of(atom) : !linear_.of(atom));
  Polynomial p = linear_.polynomial(atom.arg(0));
  p = p - linear_.polynomial(atom.arg(1));
  note(p);
  const Z3_decl_kind kind = atom.decl().decl_kind();
  if (kind == Z3_OP_EQ || kind == Z3_OP_DISTINCT) {
    if (value(p) == 0) {
      note_equation(p);
      return;
    }
    if (value(p) < 0) p.scale(-1);
    naturals_.push_back(p - Polynomial(1));
    return;
  }
  if ((kind == Z3_OP_LE || kind == Z3_OP_LT) == truth) p.scale(-1);
  if ((kind == Z3_OP_LT || kind == Z3_OP_GT) == truth) p.add(-1, {});
  naturals_.push_back(std::move(p));
}

std::set<std::size_t> Refinement::premise(const z3::expr& linear) {
  premises_.push_back(linear);
  return {premises_.size() - 1};
}

void Refinement::note_equation(const Polynomial& zero) {
  equations_.push_back({zero, premise(linear_.of(zero) == 0)});
}

void Refinement::note(const Polynomial& p) {
  for (const auto& [monomial, n] : p.terms()) {
    if (monomial.size() > 1) products_.insert(monomial);
    for (const std::size_t number : monomial) {
      if (factors_.insert(number).second) note_factor(number);
    }
  }
}

void Refinement::note_factor(std::size_t number) {
  const z3::expr term = linear_.factor(number);
  const Z3_decl_kind kind = term.decl().decl_kind();
  if (kind == Z3_OP_ITE) {
    explain(term.arg(0));
    const bool truth = holds(term.arg(0));
    const z3::expr test = linear_.of(term.arg(0));
    const Polynomial& branch = linear_.polynomial(term.arg(truth ? 1 : 2));
    note(branch);
    branches_.emplace(number, resolved(branch, premise(truth ? test : !test)));
    return;
  }
  for (unsigned i = 0; i < term.num_args(); ++i) note(linear_.polynomial(term.arg(i)));
  if ((kind == Z3_OP_IDIV || kind == Z3_OP_MOD) && term.arg(1).is_numeral() &&
      numeral_value(term.arg(1)) != 0) {
    const z3::expr a = term.arg(0);
    const z3::expr b = term.arg(1);
    const z3::expr multiple = b * (a / b);
    const Polynomial& zero = linear_.polynomial(multiple + z3::mod(a, b) - a);
    note(zero);
    equations_.push_back({zero});
  }
}

Equation Refinement::resolved(const Polynomial& p, std::set<std::size_t> premises) {
  Equation result{{}, std::move(premises)};
  for (const auto& [monomial, n] : p.terms()) {
    Polynomial product(n);
    for (const std::size_t number : monomial) {
      const auto branch = branches_.find(number);
      product =
          product * (branch == branches_.end() ? Polynomial::factor(number) : branch->second.zero);
      if (branch != branches_.end())
        result.premises.insert(branch->second.premises.begin(), branch->second.premises.end());
    }
    work_ += product.terms().size();
    result.zero.add(1, {}, product);
  }
  return result;
}

std::vector<z3::expr> Refinement::by_algebra() {
  std::vector<Equation> equations;
  equations.reserve(equations_.size());
  for (const Equation& e : equations_) equations.push_back(resolved(e.zero, e.premises));
  std::ranges::stable_sort(equations, {}, [](const Equation& e) { return e.zero.degree(); });
  Ideal ideal;
  for (Equation& e : equations) ideal.add(std::move(e));

  std::size_t degree = 0;
  std::vector<z3::expr> lemmas;
  const auto state = [&](const Polynomial& zero, const std::set<std::size_t>& premises) {
    if (value(zero) == 0) return;
    z3::expr_vector all(solution_.ctx());
    for (const std::size_t i : premises) all.push_back(premises_[i]);
    lemmas.push_back(z3::implies(z3::mk_and(all), linear_.of(zero) == 0));
  };
  const auto reduce_products = [&] {
    for (const Monomial& product : products_) {
      Equation e = resolved(Polynomial(1, product), {});
      degree = std::max(degree, e.zero.degree());
      const Ideal::Remainder r = ideal.reduce(std::move(e.zero), std::move(e.premises));
      state(Polynomial(r.multiple, product) - r.rest, r.premises);
    }
  };
  reduce_products();
  if (lemmas.empty()) {
    ideal.complete(degree + 1);
    reduce_products();
    for (const Equation& e : ideal.basis()) {
      if (e.zero.degree() <= 1) state(e.zero, e.premises);
    }
  }
  work_ += ideal.work();
  return lemmas;
}

std::set<std::size_t> Refinement::multiplied_factors() const {
  std::set<std::size_t> multiplied;
  for (const Monomial& product : products_) multiplied.insert(product.begin(), product.end());
  return multiplied;
}

std::vector<Polynomial> Refinement::possible_equations() {
  std::vector<Polynomial> possible;
  for (const Polynomial& p : naturals_) {
    if (p.degree() > 0 && value(p) == 0) possible.push_back(p);
  }
  const std::set<std::size_t> multiplied = multiplied_factors();
  for (const std::size_t x : factors_) {
    if (branches_.contains(x)) continue;
    possible.push_back(Polynomial::factor(x) - Polynomial(value(Monomial{x})));
    for (const std::size_t y : multiplied) {
      const Polynomial difference = Polynomial::factor(x) - Polynomial::factor(y);
      if ((y < x || !multiplied.contains(x)) && abs(value(difference)) <= 1)
        possible.push_back(difference - Polynomial(value(difference)));
    }
  }
  return possible;
}

std::vector<z3::expr> Refinement::by_implied_equations(z3::solver& solver) {
  std::vector<Polynomial> implied = possible_equations();
  solver.push();

  for (const z3::expr& literal : literals_) solver.add(literal);
  for (bool is_settled = false; !is_settled && !implied.empty();) {
    z3::expr_vector some_is_false(solver.ctx());
    for (const Polynomial& p : implied) some_is_false.push_back(linear_.of(p) != 0);
    solver.add(z3::mk_or(some_is_false));
    const z3::check_result result = solver.check();
    const std::size_t before = implied.size();
    if (result == z3::sat) {
      Refinement other(linear_, solver.get_model());
      std::erase_if(implied, [&](const Polynomial& p) { return other.value(p) != 0; });
    }
    is_settled = implied.size() == before;
  }
  solver.pop();
  for (const Polynomial& p : implied) note_equation(p);
  return implied.empty() ? std::vector<z3::expr>() : by_algebra();
}

std::vector<Polynomial> Refinement::telling_naturals() {
  constexpr std::size_t kMaxNaturals = 60;
  const std::set<std::size_t> multiplied = multiplied_factors();
  std::vector<Polynomial> naturals;
  const auto take = [&](const Polynomial& p) {
    const bool is_relevant = std::ranges::all_of(p.terms(), [&](const auto& term) {
      return term.first.size() != 1 || multiplied.contains(term.first[0]);
    });
    if (is_relevant && p.degree() > 0 && p.terms().size() <= 4 &&
        std::ranges::count(naturals, p) == 0)
      naturals.push_back(p);
  };
  // The sign of each factor and product is worth a case split.
  for (const std::size_t x : multiplied) {
    const Int n = value(Monomial{x});
    const Int sign = n < 0 ? -1 : 1;
    take(Polynomial(sign, {x}) - Polynomial(n == 0 ? 0 : 1));
    if (n == 0) take(Polynomial(-1, {x}));
  }
  for (const Monomial& product : products_) {
    if (product.size() == 2) take(Polynomial(value(product) < 0 ? -1 : 1, product));
  }
  for (const Polynomial& p : naturals_) take(p);
  std::ranges::stable_sort(naturals, {}, [](const Polynomial& p) { return p.degree(); });
  naturals.resize(std::min(naturals.size(), kMaxNaturals));
  return naturals;
}

std::vector<z3::expr> Refinement::by_signs() {
  constexpr std::size_t kMaxLemmas = 24;
  const std::vector<Polynomial> naturals = telling_naturals();

  std::vector<z3::expr> lemmas;
  const auto is_known = [&](const auto& term) {
    return term.first.size() < 2 || products_.contains(term.first);
  };
  for (std::size_t i = 0; i < naturals.size(); ++i) {
    for (std::size_t j = 0; j <= i && lemmas.size() < kMaxLemmas; ++j) {
      if (!products_.contains(times(naturals[i].leading(), naturals[j].leading()))) continue;
      const Polynomial product = naturals[i] * naturals[j];
      work_ += product.terms().size();
      if (!std::ranges::all_of(product.terms(), is_known) || value(product) >= 0) continue;
      const z3::expr first = linear_.of(naturals[i]) >= 0;
      const z3::expr second = linear_.of(naturals[j]) >= 0;
      const z3::expr conclusion = linear_.of(product) >= 0;
      lemmas.push_back(i == j ? conclusion : z3::implies(first && second, conclusion));
    }
  }
  return lemmas;
}

}  // namespace imp
