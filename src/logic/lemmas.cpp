#include "src/logic/lemmas.hpp"

#include <algorithm>

namespace imp {
namespace {

/// There is a lemma for each pair and triple of these.
constexpr std::size_t kMaxTermsForOneFactor = 5;

void insert_once(std::vector<z3::expr>& terms, const z3::expr& term) {
  const bool is_new =
      std::ranges::none_of(terms, [&](const z3::expr& t) { return z3::eq(t, term); });
  if (is_new && terms.size() < kMaxTermsForOneFactor) terms.push_back(term);
}

/// How `multiple`, which is `b * k`, lies to the multiples of `b` that are near 0.
z3::expr steps_of(const z3::expr& b, const z3::expr& k, const z3::expr& multiple) {
  const z3::expr above = z3::ite(b > 0, multiple >= 2 * b, multiple <= 2 * b);
  const z3::expr below = z3::ite(b > 0, multiple <= -2 * b, multiple >= -2 * b);
  return z3::implies(k >= 2, above) && z3::implies(k == 1, multiple == b) &&
         z3::implies(k == 0, multiple == 0) && z3::implies(k == -1, multiple == -b) &&
         z3::implies(k <= -2, below);
}

z3::expr is_odd(const z3::expr& n) { return z3::mod(n, 2) == 1; }

}  // namespace

Lemmas::Multiples& Lemmas::multiples_of(const z3::expr& b) {
  return multiples_.try_emplace(b.id(), Multiples{b}).first->second;
}

void Lemmas::note_product(const z3::expr& a, const z3::expr& b) {
  if (a.is_numeral() || b.is_numeral()) return;
  insert_once(multiples_of(a).factors, b);
  insert_once(multiples_of(b).factors, a);
}

void Lemmas::note_division(const z3::expr& a, const z3::expr& b) {
  if (int n = 0; b.is_numeral_i(n) && n == 2) halves_ = true;
  if (!b.is_numeral()) insert_once(multiples_of(b).dividends, a);
}

void Lemmas::add_quotients(const Multiples& multiples, z3::expr_vector& facts) {
  const z3::expr& b = multiples.of;
  std::vector<z3::expr> earlier = multiples.factors;
  for (const z3::expr& a : multiples.dividends) {
    const z3::expr q = a / b;
    const z3::expr r = z3::mod(a, b);
    facts.push_back(b == 0 || (a == b * q + r && r >= 0 && (r < b || r < -b)));
    facts.push_back(steps_of(b, q, b * q));
    for (const z3::expr& k : earlier) facts.push_back(steps_of(b, q - k, b * q - b * k));
    // One dividend may be the sum or the difference of two others.
    for (std::size_t i = multiples.factors.size(); i < earlier.size(); ++i) {
      for (std::size_t j = multiples.factors.size(); j < earlier.size(); ++j) {
        const z3::expr& k = earlier[i];
        const z3::expr& l = earlier[j];
        if (i < j) facts.push_back(steps_of(b, q - k - l, b * q - b * k - b * l));
        if (i != j) facts.push_back(steps_of(b, q - k + l, b * q - b * k + b * l));
      }
    }
    earlier.push_back(q);
  }
}

void Lemmas::add_quotients_to(z3::expr_vector& facts) const {
  for (const auto& [id, multiples] : multiples_) add_quotients(multiples, facts);
}

void Lemmas::add_to(z3::expr_vector& facts) const {
  constexpr std::size_t kMaxFactors = 12;  // Beyond that they cost more than they bring.
  if (multiples_.size() > kMaxFactors) return;
  for (const auto& [id, multiples] : multiples_) {
    add_quotients(multiples, facts);
    const z3::expr& a = multiples.of;
    for (const z3::expr& b : multiples.factors) {
      if (halves_ && id <= b.id()) facts.push_back(is_odd(a * b) == (is_odd(a) && is_odd(b)));
    }
  }
}

}  // namespace imp
