#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <unordered_map>
#include <utility>

#include <z3++.h>

#include "src/logic/polynomial.hpp"

namespace imp {

/// Multiplies sums out, and puts an unknown number in the place of each product and quotient of
/// variables. What has no solution then had none before. Z3's own rewriting differs from version to
/// version, and may undo the lemmas; after this it has only linear arithmetic to work on.
/// Any step may throw FormulaTooLarge.
class Linearisation {
 public:
  explicit Linearisation(z3::context& z3) : z3_(z3) {}

  z3::expr of(const z3::expr& formula);
  z3::expr of(const Polynomial& p);

  /// An integer term, over factors that are no sums or products.
  const Polynomial& polynomial(const z3::expr& term);
  /// A factor as it was before.
  [[nodiscard]] const z3::expr& factor(std::size_t number) const {
    return factors_[number].original;
  }

 private:
  struct Factor {
    z3::expr original;
    z3::expr linear;
  };

  Polynomial expand(const z3::expr& term);
  z3::expr over_linear_parts(const z3::expr& term);
  z3::expr unknown(const Monomial& monomial);

  z3::context& z3_;
  std::deque<Factor> factors_;
  std::map<Monomial, z3::expr> products_;
  // By Z3's number for a term. The term is kept too, or the number would be used again.
  std::unordered_map<unsigned, std::pair<z3::expr, z3::expr>> formulas_;
  std::unordered_map<unsigned, std::pair<z3::expr, Polynomial>> polynomials_;
};

/// The value of an integer numeral.
Int numeral_value(const z3::expr& numeral);

}  // namespace imp
