#pragma once

// A program as Horn clauses, whose unknowns are the invariants of its loops.

#include <cstddef>
#include <optional>
#include <vector>

#include "src/core/program.hpp"
#include "src/logic/symbolic.hpp"

namespace imp {

/// The invariant of a loop, said of the values in a state. Loops are numbered in the order of the
/// text.
struct InvariantAt {
  std::size_t loop;
  SymbolicState state;
};

/// Where the premises and the path hold, so does the invariant `next`; or else the goal.
struct Clause {
  std::vector<InvariantAt> premises;  // Each is known only on its own state's path.
  Term path;
  std::optional<InvariantAt> next = {};
  Term goal = {};
};

struct HornSystem {
  std::vector<Com> loops;
  std::vector<Clause> clauses;
  /// For each loop, the variables on which some later test or goal depends, and the inputs that
  /// nothing assigns.
  std::vector<VarSet> relevant;
};

/// The goals are the program's annotations, and that nothing divides by zero or overflows. Unlike
/// a loop, an `assert` forgets nothing here. Throws FormulaTooLarge.
HornSystem horn_clauses(Program& program, Model model);

/// The clause that says that `variant` falls in a turn of a loop. Throws FormulaTooLarge.
Clause variant_clause(Program& program, Model model, const HornSystem& system, std::size_t loop,
                      Term variant);

/// The variables of a formula, in time linear in its nodes however these are shared.
VarSet variables_of(Term formula);

}  // namespace imp
