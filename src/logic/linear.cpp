#include "src/logic/linear.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "src/logic/assertion.hpp"

namespace imp {
namespace {

void add_monomial(auto& sum, const std::vector<unsigned>& monomial, const z3::expr& coefficient) {
  const auto [at, is_new] = sum.try_emplace(monomial, coefficient);
  if (!is_new) at->second = (at->second + coefficient).simplify();
}

}  // namespace

z3::expr Linearisation::unknown(const Monomial& monomial) {
  if (monomial.empty()) return z3_.int_val(1);
  if (monomial.size() == 1) return factors_.at(monomial[0]);
  return z3_.int_const(fmt::format("product.{}", fmt::join(monomial, ".")).c_str());
}

Linearisation::Polynomial Linearisation::factor(const z3::expr& term) {
  factors_.try_emplace(term.id(), term);
  return {{{term.id()}, z3_.int_val(1)}};
}

Linearisation::Polynomial Linearisation::product(const Polynomial& a, const Polynomial& b) {
  constexpr std::size_t kMaxMonomials = 2000;
  if (a.size() * b.size() > kMaxMonomials) throw FormulaTooLarge();
  Polynomial result;
  for (const auto& [first, m] : a) {
    for (const auto& [second, n] : b) {
      Monomial both(first.size() + second.size());
      std::ranges::merge(first, second, both.begin());
      add_monomial(result, both, (m * n).simplify());
    }
  }
  return result;
}

z3::expr Linearisation::over_linear_parts(const z3::expr& term) {
  z3::expr_vector parts(z3_);
  for (unsigned i = 0; i < term.num_args(); ++i) parts.push_back(of(term.arg(i)));
  return parts.empty() ? term : term.decl()(parts);
}

Linearisation::Polynomial Linearisation::expand(const z3::expr& term) {
  if (term.is_numeral()) return {{{}, term}};
  const Z3_decl_kind kind = term.decl().decl_kind();
  if ((kind == Z3_OP_IDIV || kind == Z3_OP_MOD) && !term.arg(1).is_numeral())
    return factor(z3_.int_const(fmt::format("quotient.{}", term.id()).c_str()));
  if (kind != Z3_OP_ADD && kind != Z3_OP_SUB && kind != Z3_OP_UMINUS && kind != Z3_OP_MUL)
    return factor(over_linear_parts(term));
  Polynomial result = polynomial(term.arg(0));
  if (kind == Z3_OP_UMINUS) return product(result, {{{}, z3_.int_val(-1)}});
  for (unsigned i = 1; i < term.num_args(); ++i) {
    const Polynomial& next = polynomial(term.arg(i));
    if (kind == Z3_OP_MUL) {
      result = product(result, next);
      continue;
    }
    for (const auto& [monomial, n] : next)
      add_monomial(result, monomial, kind == Z3_OP_SUB ? (-n).simplify() : n);
  }
  return result;
}

const Linearisation::Polynomial& Linearisation::polynomial(const z3::expr& term) {
  if (const auto known = polynomials_.find(term.id()); known != polynomials_.end())
    return known->second;
  return polynomials_.emplace(term.id(), expand(term)).first->second;
}

z3::expr Linearisation::of(const z3::expr& formula) {
  if (const auto known = formulas_.find(formula.id()); known != formulas_.end())
    return known->second;
  if (formula.is_numeral()) return formula;
  if (!formula.is_int())
    return formulas_.emplace(formula.id(), over_linear_parts(formula)).first->second;
  z3::expr_vector summands(z3_);
  for (const auto& [monomial, n] : polynomial(formula)) summands.push_back(n * unknown(monomial));
  return formulas_.emplace(formula.id(), z3::sum(summands)).first->second;
}

}  // namespace imp
