#pragma once

#include "generators/expressions.hpp"

namespace imp {

/// An operator that is easily taken for `op`, which is binary.
Op neighbour(Rng& rng, Op op);

/// A copy of `t` with one small edit: operands or branches swapped, a constant off by one, other
/// brackets, another variable or a neighbouring operator. It may use a construct that is not
/// allowed.
Term near_miss(Rng& rng, ExpressionGenerator& terms, Tree& tree, Term t);

}  // namespace imp
