#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "src/core/integer.hpp"

namespace imp {

/// A product of numbered factors, the greatest first. What a number stands for is its user's
/// affair.
using Monomial = std::vector<std::size_t>;

Monomial times(const Monomial& a, const Monomial& b);
/// `a / b`, if `b` divides `a`.
std::optional<Monomial> divided(const Monomial& a, const Monomial& b);

/// The graded lexicographic order, from the greatest down.
struct Descending {
  bool operator()(const Monomial& a, const Monomial& b) const {
    return a.size() != b.size() ? a.size() > b.size() : a > b;
  }
};

/// A polynomial over the integers. No coefficient is 0.
class Polynomial {
 public:
  using Terms = std::map<Monomial, Int, Descending>;

  Polynomial() = default;
  explicit Polynomial(const Int& n, const Monomial& monomial = {}) { add(n, monomial); }
  static Polynomial factor(std::size_t number) { return Polynomial(1, {number}); }

  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] bool is_zero() const { return terms_.empty(); }
  [[nodiscard]] std::size_t degree() const { return is_zero() ? 0 : leading().size(); }
  // These two are for a polynomial that is not 0.
  [[nodiscard]] const Monomial& leading() const { return terms_.begin()->first; }
  [[nodiscard]] const Int& leading_coefficient() const { return terms_.begin()->second; }

  void add(const Int& n, const Monomial& monomial);
  /// Adds `n * monomial * p`, where `p` is another polynomial.
  void add(const Int& n, const Monomial& monomial, const Polynomial& p);
  void scale(const Int& n);
  /// Divides by what the coefficients have in common, and makes the leading one positive.
  void normalise();

  friend Polynomial operator+(Polynomial a, const Polynomial& b) {
    a.add(1, {}, b);
    return a;
  }
  friend Polynomial operator-(Polynomial a, const Polynomial& b) {
    a.add(-1, {}, b);
    return a;
  }
  /// Throws FormulaTooLarge.
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  bool operator==(const Polynomial&) const = default;

 private:
  Terms terms_;
};

/// It is not negative.
Int greatest_common_divisor(Int a, Int b);

}  // namespace imp
