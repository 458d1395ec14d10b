#pragma once

// How large a program the readers take.

#include <cstddef>

namespace imp {

/// Of brackets, blocks and prefix operators. A sequence is not nesting.
constexpr std::size_t kMaxNesting = 10'000;
/// Of operators above one another, as in `a + b + c + ...`.
constexpr std::size_t kMaxOperatorChain = 100'000;
/// Of all that a program's predicates expand to.
constexpr std::size_t kMaxNodes = 16'000'000;

}  // namespace imp
