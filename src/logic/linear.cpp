#include "src/logic/linear.hpp"

#include <cstdint>
#include <string>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "src/logic/assertion.hpp"

namespace imp {

Int numeral_value(const z3::expr& numeral) {
  if (std::int64_t word = 0; numeral.is_numeral_i64(word)) return word;
  std::string digits;
  if (!numeral.is_numeral(digits)) throw FormulaTooLarge();
  return Int::parse(digits).value();
}

z3::expr Linearisation::unknown(const Monomial& monomial) {
  if (monomial.size() == 1) return factors_[monomial[0]].linear;
  if (const auto known = products_.find(monomial); known != products_.end()) return known->second;
  const std::string name = fmt::format("product.{}", fmt::join(monomial, "."));
  return products_.emplace(monomial, z3_.int_const(name.c_str())).first->second;
}

z3::expr Linearisation::over_linear_parts(const z3::expr& term) {
  z3::expr_vector parts(z3_);
  for (unsigned i = 0; i < term.num_args(); ++i) parts.push_back(of(term.arg(i)));
  const Z3_decl_kind kind = term.decl().decl_kind();
  if ((kind == Z3_OP_IDIV || kind == Z3_OP_MOD) && !term.arg(1).is_numeral()) {
    const z3::sort number = z3_.int_sort();
    return z3::function(kind == Z3_OP_IDIV ? "quotient" : "remainder", number, number,
                        number)(parts);
  }
  return parts.empty() ? term : term.decl()(parts);
}

Polynomial Linearisation::expand(const z3::expr& term) {
  if (term.is_numeral()) return Polynomial(numeral_value(term));
  const Z3_decl_kind kind = term.decl().decl_kind();
  if (kind != Z3_OP_ADD && kind != Z3_OP_SUB && kind != Z3_OP_UMINUS && kind != Z3_OP_MUL) {
    factors_.push_back({term, over_linear_parts(term)});
    return Polynomial::factor(factors_.size() - 1);
  }
  Polynomial result = polynomial(term.arg(0));
  if (kind == Z3_OP_UMINUS) result.scale(-1);
  for (unsigned i = 1; i < term.num_args(); ++i) {
    const Polynomial& next = polynomial(term.arg(i));
    if (kind == Z3_OP_MUL) {
      result = result * next;
    } else {
      result.add(kind == Z3_OP_SUB ? -1 : 1, {}, next);
    }
  }
  return result;
}

const Polynomial& Linearisation::polynomial(const z3::expr& term) {
  if (const auto known = polynomials_.find(term.id()); known != polynomials_.end())
    return known->second.second;
  return polynomials_.emplace(term.id(), std::pair(term, expand(term))).first->second.second;
}

z3::expr Linearisation::of(const Polynomial& p) {
  z3::expr_vector summands(z3_);
  for (const auto& [monomial, n] : p.terms()) {
    const z3::expr coefficient =
        n.is_small() ? z3_.int_val(n.small()) : z3_.int_val(n.str().c_str());
    if (monomial.empty()) {
      summands.push_back(coefficient);
    } else {
      summands.push_back(n == 1 ? unknown(monomial) : coefficient * unknown(monomial));
    }
  }
  if (summands.empty()) return z3_.int_val(0);
  return summands.size() == 1 ? summands[0] : z3::sum(summands);
}

z3::expr Linearisation::of(const z3::expr& formula) {
  if (const auto known = formulas_.find(formula.id()); known != formulas_.end())
    return known->second.second;
  if (formula.is_numeral()) return formula;
  const z3::expr linear = formula.is_int() ? of(polynomial(formula)) : over_linear_parts(formula);
  return formulas_.emplace(formula.id(), std::pair(formula, linear)).first->second.second;
}

}  // namespace imp
