#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <z3++.h>

#include "src/logic/linear.hpp"
#include "src/logic/prover.hpp"
#include "src/logic/smt.hpp"

namespace imp {

/// Work that may still be done, in the units of Z3's resource limit. Unlike time, it repeats.
struct Allowance {
  std::int64_t units;

  [[nodiscard]] bool is_spent() const { return units <= 0; }
};

/// Answers many questions about one list of formulas: do some of them entail some others?
/// Z3 is given only linear arithmetic. Products are unknown numbers to it, and what it must know of
/// them is added as its solutions break it, by `Refinement`.
class Entailment {
 public:
  /// Throws FormulaTooLarge.
  Entailment(z3::context& z3, Model model, const Names& names, std::span<const Term> formulas);

  /// Formulas are named by their places in the list.
  using Formulas = std::vector<std::size_t>;

  struct Answer {
    Validity validity;
    /// Where valid, the hypotheses that were used. Otherwise the goals that are in doubt.
    Formulas formulas;
    Store counterexample = {};  // Where invalid.
  };

  Answer check(const Formulas& hypotheses, const Formulas& goals, Allowance& allowance);

 private:
  /// Nothing where it learns nothing of any goal.
  std::optional<Answer> search(const Formulas& hypotheses, const Formulas& goals,
                               Allowance& allowance);
  z3::expr switch_of(std::size_t hypothesis);
  z3::expr linear(std::size_t formula);
  [[nodiscard]] Formulas core() const;
  /// The goals that are false of the solution's variables, if the hypotheses are true of them.
  [[nodiscard]] Formulas really_false(const z3::model& solution, const Formulas& hypotheses,
                                      const Formulas& goals) const;
  bool refine(const z3::model& solution, const Formulas& hypotheses, const Formulas& doubted,
              Allowance& allowance);
  void charge(Allowance& allowance);

  z3::context& z3_;
  std::size_t variables_;
  SmtEncoder encoder_;
  Linearisation linear_;
  z3::solver solver_;
  bool has_products_ = false;
  std::vector<z3::expr> formulas_;
  z3::expr_vector facts_;
  std::vector<std::optional<z3::expr>> switches_;

  std::size_t questions_ = 0;
  std::int64_t counted_ = 0;
};

}  // namespace imp
