#pragma once

// Triggers that are an operand of some kind in some place, such as a power of two as a divisor.
// They are rewritten away by putting the operand in a plain variable.

#include <vector>

#include "generators/triggers/trigger.hpp"

namespace imp {

/// Operands that have a type of their own, by a cast or a declaration.
std::vector<Suspicion> suspected_typed_operands(const Case& c);
/// Constants, the largest first, and then operations.
std::vector<Suspicion> suspected_operands(const Case& c);

}  // namespace imp
