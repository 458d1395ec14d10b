#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <vector>

#include <z3++.h>

#include "src/logic/ideal.hpp"
#include "src/logic/linear.hpp"

namespace imp {

/// Looks at one solution of linearised formulas for laws of multiplication that it breaks. Each
/// lemma that it gives is true of all integers, whatever the solution was: the solution only
/// chooses which to state. Any step may throw FormulaTooLarge.
class Refinement {
 public:
  Refinement(Linearisation& linear, const z3::model& solution)
      : linear_(linear), solution_(solution) {}

  /// Gathers the comparisons that give a formula the truth value that it has.
  void explain(const z3::expr& formula);
  [[nodiscard]] bool has_products() const { return !products_.empty(); }

  /// What each product comes to, given the equations among the comparisons.
  std::vector<z3::expr> by_algebra();
  /// Likewise, given also those that the comparisons imply, as `i <= n` and `i >= n` do.
  std::vector<z3::expr> by_implied_equations(z3::solver& solver);
  /// That a square, or a product of two terms that are not negative, is not negative.
  std::vector<z3::expr> by_signs();
  /// Polynomials that are not negative in the model, and whose products may say something new.
  std::vector<Polynomial> telling_naturals();

  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  bool holds(const z3::expr& formula) {
    return solution_.eval(linear_.of(formula), true).is_true();
  }
  const Int& value(const Monomial& monomial);
  Int value(const Polynomial& p);

  void explain_comparison(const z3::expr& atom, bool truth);
  void note(const Polynomial& p);
  void note_factor(std::size_t number);
  std::set<std::size_t> premise(const z3::expr& linear);
  void note_equation(const Polynomial& zero);
  /// `p` with the branch that the solution takes in the place of each choice.
  Equation resolved(const Polynomial& p, std::set<std::size_t> premises);
  [[nodiscard]] std::set<std::size_t> multiplied_factors() const;
  std::vector<Polynomial> possible_equations();

  Linearisation& linear_;
  z3::model solution_;
  std::set<unsigned> explained_;
  std::vector<z3::expr> literals_;  // Linearised, and true in the solution.
  std::vector<z3::expr> premises_;
  std::vector<Equation> equations_;
  std::vector<Polynomial> naturals_;          // Not negative, by some literal.
  std::map<std::size_t, Equation> branches_;  // Of each choice: here `zero` is what it equals.
  std::set<std::size_t> factors_;
  std::set<Monomial> products_;
  std::map<Monomial, Int> values_;
  std::size_t work_ = 0;
};

}  // namespace imp
