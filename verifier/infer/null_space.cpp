// The algorithm of Buchberger and Möller, modulo a prime: take the monomials in order, and see
// whether the values of each are a linear combination of those of the ones before.

#include "verifier/infer/null_space.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <utility>

namespace imp {
namespace {

using Residue = std::uint64_t;
using Residues = std::vector<Residue>;
constexpr Residue kPrime = (Residue{1} << 61U) - 1;

Residue plus(Residue a, Residue b) { return a + b >= kPrime ? a + b - kPrime : a + b; }

Residue product_of(Residue a, Residue b) {
  const __uint128_t wide = __uint128_t{a} * b;
  return plus(Residue(wide) & kPrime, Residue(wide >> 61U));
}

Residue inverse(Residue a) {
  Residue result = 1;
  for (Residue power = kPrime - 2; power != 0; power /= 2, a = product_of(a, a)) {
    if (power % 2 == 1) result = product_of(result, a);
  }
  return result;
}

/// The least denominator of a fraction with a small numerator that is congruent to `a`.
std::int64_t denominator_of(Residue a) {
  constexpr std::int64_t kMaxNumerator = std::int64_t{1} << 44U;
  std::pair<std::int64_t, std::int64_t> remainders(kPrime, a);
  std::pair<std::int64_t, std::int64_t> multiples(0, 1);
  while (remainders.second > kMaxNumerator) {
    const std::int64_t q = remainders.first / remainders.second;
    remainders = {remainders.second, remainders.first % remainders.second};
    multiples = {multiples.second, multiples.first - (q * multiples.second)};
  }
  return std::max(multiples.second, -multiples.second);
}

class NullSpace {
 public:
  explicit NullSpace(const std::vector<Column>& columns) : rows_(columns[0].size()) {
    for (const Column& column : columns) {
      Residues& residues = columns_.emplace_back();
      for (const Int& n : column)
        residues.push_back(Residue(remainder(n, std::int64_t(kPrime), Division::floor).small()));
    }
  }

  /// The independent monomials so far.
  std::vector<Monomial> standard;
  std::vector<Polynomial> found;

  void add(const Monomial& monomial) {
    // Its values, and after them how it is made of the monomials.
    Residues v(rows_ + standard.size() + 1);
    std::fill_n(v.begin(), rows_, 1);
    v.back() = 1;
    for (const std::size_t i : monomial) {
      for (std::size_t row = 0; row < rows_; ++row) v[row] = product_of(v[row], columns_[i][row]);
    }
    for (const auto& [pivot, w] : echelon_) {
      if (v[pivot] == 0) continue;
      const Residue k = kPrime - v[pivot];
      for (std::size_t row = pivot; row < w.size(); ++row)
        v[row] = plus(v[row], product_of(k, w[row]));
    }
    const auto pivot =
        std::size_t(std::ranges::find_if(v, [](Residue r) { return r != 0; }) - v.begin());
    standard.push_back(monomial);
    if (pivot >= rows_) {
      if (std::optional<Polynomial> p = over_integers(v)) found.push_back(std::move(*p));
      standard.pop_back();
      return;
    }
    const Residue k = inverse(v[pivot]);
    for (Residue& r : v) r = product_of(r, k);
    echelon_.emplace_back(pivot, std::move(v));
  }

  /// The monomials of the next degree over the first `columns`, all of whose divisors are standard.
  [[nodiscard]] std::set<Monomial> border(std::size_t degree, std::size_t columns) const {
    const std::set<Monomial> known(standard.begin(), standard.end());
    std::set<Monomial> next;
    for (const Monomial& lower : standard) {
      if (lower.size() + 1 != degree) continue;
      for (std::size_t i = lower.empty() ? 0 : lower[0]; i < columns; ++i) {
        const Monomial m = times(lower, {i});
        if (std::ranges::all_of(
                m, [&](std::size_t j) { return known.contains(divided(m, {j}).value()); }))
          next.insert(m);
      }
    }
    return next;
  }

 private:
  /// Nothing where the fractions are so large that they must be a coincidence.
  [[nodiscard]] std::optional<Polynomial> over_integers(const Residues& v) const {
    constexpr Residue kMaxDenominator = 5000;
    Residue scale = 1;
    for (std::size_t i = rows_; i < v.size(); ++i) {
      const auto denominator = Residue(denominator_of(product_of(v[i], scale)));
      if (denominator > kMaxDenominator / scale) return std::nullopt;
      scale *= denominator;
    }
    Polynomial p;
    for (std::size_t i = rows_; i < v.size(); ++i) {
      const Residue r = product_of(v[i], scale);
      p.add(r > kPrime / 2 ? -std::int64_t(kPrime - r) : std::int64_t(r), standard[i - rows_]);
    }
    p.normalise();
    return p;
  }

  std::size_t rows_;
  std::vector<Residues> columns_;
  std::vector<std::pair<std::size_t, Residues>> echelon_;
};

}  // namespace

std::vector<Polynomial> vanishing_polynomials(const std::vector<Column>& columns,
                                              std::size_t max_degree, std::size_t favoured) {
  constexpr std::size_t kMaxMonomials = 230;
  if (columns.empty() || columns[0].empty()) return {};
  NullSpace space(columns);
  space.add({});
  // With too few states to spare, any monomials would seem to be related.
  const std::size_t room = std::min(kMaxMonomials, columns[0].size() * 3 / 4);
  for (std::size_t degree = 1; degree <= max_degree; ++degree) {
    std::set<Monomial> next = space.border(degree, columns.size());
    const auto is_too_many = [&] {
      return degree > 1 && space.standard.size() + next.size() > room;
    };
    if (is_too_many()) next = space.border(degree, favoured);
    if (is_too_many()) break;
    for (const Monomial& monomial : next) space.add(monomial);
  }
  return std::move(space.found);
}

}  // namespace imp
