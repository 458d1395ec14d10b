#pragma once

#include <map>
#include <unordered_map>

#include <z3++.h>

#include "src/semantics/model.hpp"
#include "src/syntax/tree.hpp"

namespace imp {

/// Assertions as Z3's terms: bit-vectors where integers wrap, and otherwise integers whose
/// variables lie in the model's range.
class SmtEncoder {
 public:
  SmtEncoder(z3::context& z3, Model model, const Names& names)
      : z3_(z3), model_(model), names_(names), facts_(z3) {}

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
  z3::expr arithmetic(Op op, const z3::expr& a, const z3::expr& b);
  z3::expr integer_division(Op op, const z3::expr& a, const z3::expr& b);
  z3::expr word_division(Op op, const z3::expr& a, const z3::expr& b);

  z3::context& z3_;
  Model model_;
  const Names& names_;
  z3::expr_vector facts_;
  std::map<Var, z3::expr> variables_;
  std::unordered_map<NodeId, z3::expr> done_;
  bool is_nonlinear_ = false;
};

}  // namespace imp
