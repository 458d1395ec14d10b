#pragma once

// What shrinking and mutation both do to a case.

#include <functional>
#include <vector>

#include "generators/case.hpp"

namespace imp {

/// A node that can be replaced, and the statement that evaluates it, if any.
struct Site {
  Term term;
  Com statement;
};

/// Parents first: the body, then the precondition and the postcondition. The inside of a predicate
/// call is left out, since its arguments and its expansion must stay in step.
std::vector<Site> sites_of(const Program& program);

/// `c` with a node replaced. `make` builds the replacement in the new case, where every node of `c`
/// still has its number; so `c`'s terms can be used as they are.
Case with_replaced(const Case& c, Term target, const std::function<Term(Case&)>& make);
Case with_replaced(const Case& c, Term target, Term replacement);
/// `c` with each variable x renamed to `renaming[x]`, and `names` for its variables. Where two are
/// merged, the inputs of the first count. Variables renamed to beyond `names` are dropped.
Case with_renamed(const Case& c, const std::vector<Var>& renaming, Names names);
/// Adds a variable with this value to every input.
Var add_variable(Case& c, const Int& value);
/// Whether an edit has moved an assertion to where only a test may stand.
bool has_implication_in_test(const Case& c);
/// Drops unused nodes, and widens the ranges over the store again.
void tidy(Case& c);

}  // namespace imp
