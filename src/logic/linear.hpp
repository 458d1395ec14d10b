#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include <z3++.h>

namespace imp {

/// Multiplies sums out, and puts an unknown number in the place of each product and quotient of
/// variables. What has no solution then had none before. Z3's own rewriting differs from version to
/// version, and may undo the lemmas; after this it has only linear arithmetic to work on.
class Linearisation {
 public:
  explicit Linearisation(z3::context& z3) : z3_(z3) {}

  /// Throws FormulaTooLarge.
  z3::expr of(const z3::expr& formula);

 private:
  using Monomial = std::vector<unsigned>;           // Z3's numbers for its factors, in order.
  using Polynomial = std::map<Monomial, z3::expr>;  // The coefficients are numerals.

  const Polynomial& polynomial(const z3::expr& term);
  Polynomial expand(const z3::expr& term);
  Polynomial product(const Polynomial& a, const Polynomial& b);
  Polynomial factor(const z3::expr& term);
  z3::expr over_linear_parts(const z3::expr& term);
  z3::expr unknown(const Monomial& monomial);

  z3::context& z3_;
  std::unordered_map<unsigned, z3::expr> factors_;
  std::unordered_map<unsigned, z3::expr> formulas_;
  std::unordered_map<unsigned, Polynomial> polynomials_;
};

}  // namespace imp
