#include "src/logic/polynomial.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <utility>

#include "src/logic/assertion.hpp"

namespace imp {

Monomial times(const Monomial& a, const Monomial& b) {
  Monomial product(a.size() + b.size());
  std::ranges::merge(a, b, product.begin(), std::greater());
  return product;
}

std::optional<Monomial> divided(const Monomial& a, const Monomial& b) {
  if (!std::ranges::includes(a, b, std::greater())) return std::nullopt;
  Monomial rest;
  std::ranges::set_difference(a, b, std::back_inserter(rest), std::greater());
  return rest;
}

void Polynomial::add(const Int& n, const Monomial& monomial) {
  const auto at = terms_.try_emplace(monomial).first;
  at->second = at->second + n;
  if (at->second == 0) terms_.erase(at);
}

void Polynomial::add(const Int& n, const Monomial& monomial, const Polynomial& p) {
  for (const auto& [other, k] : p.terms_) add(n * k, times(monomial, other));
}

void Polynomial::scale(const Int& n) {
  if (n == 0) terms_.clear();
  for (auto& [monomial, k] : terms_) k = k * n;
}

void Polynomial::normalise() {
  Int common;
  for (const auto& [monomial, k] : terms_) common = greatest_common_divisor(common, k);
  if (!is_zero() && leading_coefficient() < 0) common = -common;
  for (auto& [monomial, k] : terms_) k = quotient(k, common, Division::trunc);
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  constexpr std::size_t kMaxMonomials = 4000;
  if (a.terms_.size() * b.terms_.size() > kMaxMonomials) throw FormulaTooLarge();
  Polynomial product;
  for (const auto& [monomial, n] : a.terms_) product.add(n, monomial, b);
  return product;
}

Int greatest_common_divisor(Int a, Int b) {
  while (b != 0) a = std::exchange(b, remainder(a, b, Division::trunc));
  return abs(a);
}

}  // namespace imp
