#pragma once

// What the families `hoare` and `vcg` share: a triple, set beside one run of it.

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "properties/property.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/prover.hpp"

namespace imp {

/// The proofs of soundness use each implication only in states that the run visits. So being true
/// in those can stand in for being valid, and no solver is needed.
class Triple {
 public:
  /// Copies the program, so that formulas can be built beside it. Throws FormulaTooLarge.
  Triple(const Toolchain& tools, const Case& c);
  Triple(const Triple&) = delete;
  Triple& operator=(const Triple&) = delete;

  /// A verdict already, if the run tells nothing about the triple.
  [[nodiscard]] std::optional<Verdict> untestable();
  /// Whether `outcome`, which starts from the case's store, shows `{ p } c { q }` false.
  bool is_broken_by(const Run& outcome, Term p, Term q);
  bool is_broken() { return is_broken_by(run, pre, post); }
  bool holds(Term formula, const Store& state) { return valuation_.holds(formula, state); }
  bool holds_where_visited(Term formula);
  bool hold_where_visited(const Conditions& conditions);
  [[nodiscard]] HoareChecker::Oracle oracle();
  [[nodiscard]] Observation describe(const Run& outcome) const;
  [[nodiscard]] Observation describe(const Conditions& conditions) const;

  Program program;
  Logic logic;
  Term pre;
  Term post;
  Run run;
  std::vector<Store> visited;

 private:
  const Case& case_;
  Valuation valuation_;
  std::map<std::pair<NodeId, NodeId>, bool> implications_;  // That the oracle has been asked.
};

/// The formulas of `verify`'s obligations, built in the program's tree.
Conditions obligations_of(const Toolchain& tools, Model model, Program& program,
                          Correctness correctness);
/// Z3's verdict on all the conditions: invalid if one is, and otherwise unknown if one is.
Validity validity_of(const Conditions& conditions, Model model, const Names& names);

/// That the case's triple, which must be `example`, is proved, and holds on the run.
Verdict meets_specification(const Toolchain& tools, const Case& c, const Program& example);
bool is_example(const Case& c, const Program& example);

}  // namespace imp
