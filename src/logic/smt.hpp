#pragma once

#include <cstdint>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include <z3++.h>

#include "src/core/tree.hpp"
#include "src/logic/lemmas.hpp"
#include "src/semantics/model.hpp"
#include "src/semantics/store.hpp"

namespace imp {

/// Z3 multiplies products out, beyond the reach of any limit, so repeated squaring would stop it.
/// Unless the encoding is exact, a product of high degree is therefore an unknown function: what is
/// valid then is valid anyway.
enum class Encoding : std::uint8_t {
  exact,
  native,    // Bit-vectors where integers wrap.
  integers,  // There too: sums and products are exact, and reduced only where their order matters.
};

/// Assertions as Z3's terms, whose variables lie in the model's range.
class SmtEncoder {
 public:
  SmtEncoder(z3::context& z3, Model model, const Names& names, Encoding encoding)
      : z3_(z3), model_(model), names_(names), encoding_(encoding), facts_(z3) {}

  /// Throws FormulaTooLarge.
  z3::expr encode(Term t);
  /// What may be assumed of the terms encoded so far.
  [[nodiscard]] const z3::expr_vector& facts() const { return facts_; }
  [[nodiscard]] const Lemmas& lemmas() const { return lemmas_; }
  [[nodiscard]] const std::map<Var, z3::expr>& variables() const { return variables_; }
  /// The values that a solution gives, for at least this many variables.
  [[nodiscard]] Store store_of(const z3::model& solution, std::size_t variables) const;
  /// Whether some product or quotient has no constant on its right or left.
  [[nodiscard]] bool is_nonlinear() const { return is_nonlinear_; }

 private:
  [[nodiscard]] bool uses_bits() const { return model_.wraps() && encoding_ != Encoding::integers; }
  [[nodiscard]] bool is_unreduced(Term t) const { return unreduced_.contains(t.id()); }
  /// The value of `t` itself, and not only one that is congruent to it.
  z3::expr reduced(Term t);
  z3::expr equal(Term a, Term b);
  z3::expr compute(Aexp e);
  z3::expr compute(Bexp p);
  z3::expr choice(Aexp t);
  z3::expr number(const Int& n);
  [[nodiscard]] Int decode(const z3::expr& numeral) const;
  z3::expr variable(Var x);
  z3::expr arithmetic(Aexp t);
  z3::expr integer_division(Op op, const z3::expr& a, const z3::expr& b);
  [[nodiscard]] z3::expr word_division(Op op, const z3::expr& a, const z3::expr& b) const;

  z3::context& z3_;
  Model model_;
  const Names& names_;
  Encoding encoding_;
  z3::expr_vector facts_;
  Lemmas lemmas_;
  std::map<Var, z3::expr> variables_;
  std::unordered_map<NodeId, z3::expr> done_;
  std::unordered_map<NodeId, std::size_t> degrees_;  // As polynomials; 0 where there is no entry.
  std::unordered_set<NodeId> unreduced_;
  bool is_nonlinear_ = false;
};

}  // namespace imp
