#include "src/logic/ideal.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <optional>
#include <utility>

namespace imp {
namespace {

constexpr std::size_t kMaxWorkOfCompletion = 40'000;
constexpr std::size_t kMaxWorkOfIdeal = 400'000;
constexpr std::size_t kMaxCoefficientBits = 512;

}  // namespace

Ideal::Remainder Ideal::reduce(Polynomial p, std::set<std::size_t> premises) {
  Remainder r{1, std::move(p), std::move(premises)};
  auto at = r.rest.terms().begin();
  while (at != r.rest.terms().end() && work_ < kMaxWorkOfIdeal &&
         at->second.bits() < kMaxCoefficientBits) {
    const auto rule = std::ranges::find_if(basis_, [&](const Equation& e) {
      return std::ranges::includes(at->first, e.zero.leading(), std::greater());
    });
    ++work_;
    if (rule == basis_.end()) {
      ++at;
      continue;
    }
    const auto [monomial, n] = *at;
    const Int common = greatest_common_divisor(n, rule->zero.leading_coefficient());
    if (const Int k = quotient(rule->zero.leading_coefficient(), common, Division::trunc); k != 1) {
      r.rest.scale(k);
      r.multiple = r.multiple * k;
    }
    r.rest.add(-quotient(n, common, Division::trunc),
               divided(monomial, rule->zero.leading()).value(), rule->zero);
    r.premises.insert(rule->premises.begin(), rule->premises.end());
    work_ += rule->zero.terms().size();
    at = r.rest.terms().upper_bound(monomial);
  }
  return r;
}

bool Ideal::add(Equation equation) {
  Remainder r = reduce(std::move(equation.zero), std::move(equation.premises));
  if (r.rest.is_zero()) return false;
  r.rest.normalise();
  basis_.push_back({std::move(r.rest), std::move(r.premises)});
  return true;
}

void Ideal::complete(std::size_t degree) {
  const std::size_t limit = work_ + kMaxWorkOfCompletion;
  for (std::size_t i = 1; i < basis_.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (++work_ > limit) return;
      const Polynomial& f = basis_[i].zero;
      const Polynomial& g = basis_[j].zero;
      Monomial overlap;
      std::ranges::set_union(f.leading(), g.leading(), std::back_inserter(overlap), std::greater());
      if (overlap.size() > degree || overlap.size() == f.degree() + g.degree()) continue;
      Equation s{{}, basis_[i].premises};
      s.premises.insert(basis_[j].premises.begin(), basis_[j].premises.end());
      s.zero.add(g.leading_coefficient(), divided(overlap, f.leading()).value(), f);
      s.zero.add(-f.leading_coefficient(), divided(overlap, g.leading()).value(), g);
      add(std::move(s));
    }
  }
}

}  // namespace imp
