#pragma once

// The programs that single theorems are about.

#include "src/core/program.hpp"

namespace imp {

/// Division by subtraction (leroy09 2.3; lean 6, 7), with its variant.
const Program& division_example();
/// The sum of the first n integers (bertot07 4.5).
const Program& sum_example();
/// The same, with `pp` defined as the text prints it (errata, item 6).
const Program& sum_example_as_printed();

}  // namespace imp
