#pragma once

#include <vector>

#include "src/logic/substitution.hpp"
#include "src/semantics/model.hpp"

namespace imp {

/// Where formulas are built, and by which rules. The program lies in the same tree.
struct Logic {
  Tree& tree;
  Model model;
  const Substitution& substitution;
};

using Conditions = std::vector<Term>;

/// `wp`, `vcg` and `vcgen` (leroy09 2.3; `pc` and `vcg` in bertot07 4.4). Where an expression can
/// go wrong, its `safety` is asked for too; on the papers' programs it never can.
class ConditionGenerator {
 public:
  virtual ~ConditionGenerator() = default;

  [[nodiscard]] Term wp(const Logic& logic, Com c, Term q) const;
  [[nodiscard]] Conditions vcg(const Logic& logic, Com c, Term q) const;
  [[nodiscard]] virtual Conditions vcgen(const Logic& logic, Term p, Com c, Term q) const;

 protected:
  // Each gives `wp(c, Q)` and adds `vcg(c, Q)` to `out`.
  Term generate(const Logic& logic, Com c, Term q, Conditions& out) const;
  [[nodiscard]] virtual Term wp_assign(const Logic& logic, Com c, Term q) const;
  virtual Term wp_seq(const Logic& logic, Com c, Term q, Conditions& out) const;
  virtual Term wp_if(const Logic& logic, Com c, Term q, Conditions& out) const;
  virtual Term wp_while(const Logic& logic, Com c, Term q, Conditions& out) const;
  virtual Term wp_assert(const Logic& logic, Com c, Term q, Conditions& out) const;

  /// `b true ∧ P`, `b false ∧ P`
  [[nodiscard]] virtual Term under(const Logic& logic, Com c, bool guard_value, Term p) const;
};

}  // namespace imp
