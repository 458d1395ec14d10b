#pragma once

#include "src/logic/symbolic.hpp"

namespace imp {

/// The runs of a command in which no loop turns more than a given number of times.
struct Unrolled {
  SymbolicState end;  // Of those that terminate.
  Term goes_wrong;    // Holds of the starting stores of those that go wrong.
};

/// Turns that a loop is certain to take are not counted. Every variable is taken to have a value.
/// Throws FormulaTooLarge.
Unrolled unroll(Symbolic& symbolic, Term c, std::size_t turns);

}  // namespace imp
