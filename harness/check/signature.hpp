#pragma once

// What a shrunk failure depends on.

#include "harness/check/tester.hpp"

namespace imp {

/// A construct that the failure cannot do without, and any that can stand in for it. They are found
/// by trying other operators in its place. Empty if there is no such construct.
Constructs triggers_of(Tester& tester, const Case& c);

/// The operators of a case, and `while` if it needs a loop for its turns.
Constructs signature_of(const Case& c);

}  // namespace imp
