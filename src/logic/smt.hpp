#pragma once

#include <map>
#include <unordered_map>

#include <z3++.h>

#include "src/semantics/model.hpp"
#include "src/syntax/tree.hpp"

namespace imp {

/// Z3 multiplies products out, beyond the reach of any limit, so repeated squaring would stop it.
enum class Products : std::uint8_t {
  exact,
  bounded,  // One of a high degree is an unknown function. What is valid then is valid anyway.
};

/// Assertions as Z3's terms: bit-vectors where integers wrap, and otherwise integers whose
/// variables lie in the model's range.
class SmtEncoder {
 public:
  SmtEncoder(z3::context& z3, Model model, const Names& names, Products products)
      : z3_(z3), model_(model), names_(names), products_(products), facts_(z3) {}

  /// Throws FormulaTooLarge.
  z3::expr encode(Term t);
  /// What may be assumed of the terms encoded so far.
  [[nodiscard]] const z3::expr_vector& facts() const { return facts_; }
  [[nodiscard]] const std::map<Var, z3::expr>& variables() const { return variables_; }
  [[nodiscard]] Int decode(const z3::expr& numeral) const;
  /// Whether some product or quotient has no constant on its right or left.
  [[nodiscard]] bool is_nonlinear() const { return is_nonlinear_; }

 private:
  z3::expr compute(Term t);
  z3::expr number(const Int& n);
  z3::expr variable(Var x);
  z3::expr arithmetic(Term t, const z3::expr& a, const z3::expr& b);
  z3::expr integer_division(Op op, const z3::expr& a, const z3::expr& b);
  z3::expr word_division(Op op, const z3::expr& a, const z3::expr& b);

  z3::context& z3_;
  Model model_;
  const Names& names_;
  Products products_;
  z3::expr_vector facts_;
  std::map<Var, z3::expr> variables_;
  std::unordered_map<NodeId, z3::expr> done_;
  std::unordered_map<NodeId, std::size_t> degrees_;  // As polynomials; 0 where there is no entry.
  bool is_nonlinear_ = false;
};

}  // namespace imp
