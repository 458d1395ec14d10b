#pragma once

// What the rest of a program needs to be true at a point: its weakest precondition, as a list of
// conjuncts. One that grows too long to read is left out.

#include <unordered_map>
#include <vector>

#include "src/core/program.hpp"
#include "src/semantics/model.hpp"

namespace imp {

/// For each loop, what is needed after it and within it, as assertions about its head.
std::unordered_map<NodeId, std::vector<Term>> needs_of_loops(Program& program, Model model);

/// An `assert` is all that is known after it. This adds to each what is needed there, up to the
/// next invariants.
void strengthen_asserts(Program& program, Model model);

}  // namespace imp
