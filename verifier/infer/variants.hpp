#pragma once

#include <vector>

#include "src/core/tree.hpp"
#include "src/semantics/model.hpp"

namespace imp {

/// Expressions that may fall in each turn of a loop, the likeliest first: the distances between the
/// sides of its tests, and sums of two of those.
std::vector<Term> guess_variants(Tree& tree, Com loop, Model model);

}  // namespace imp
