#pragma once

#include <optional>
#include <string>

#include "harness/subject/learn/example.hpp"
#include "harness/subject/learn/trials.hpp"

namespace imp {

/// A test that is true while x is 0, and false once it is 4.
std::string test_with(Op comparison);
/// Between them, the parts of these show where a body begins and ends.
std::string loop_probe(const std::string& test);
std::string conditional_probe(const std::string& test);

/// Finds how `while` and `if` are written, and with them one comparison, which is the result.
/// A pattern that is not found is left as it was.
std::optional<Op> learn_blocks(Trials& trials, const Examples& examples, Notation& notation);

}  // namespace imp
