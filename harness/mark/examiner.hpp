#pragma once

#include "harness/mark/mark.hpp"
#include "src/support/clock.hpp"

namespace imp {

/// Marks the interpreter that the assignment's setup starts. Only the whole check of
/// `--assignment` gives a pass. After any other result, each topic is tested on programs that have
/// nothing else that is wrong, so that one fault costs once. Throws Interrupted.
Mark examine(const Assignment& assignment, const Clock& clock);

}  // namespace imp
