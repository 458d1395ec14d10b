#pragma once

#include <optional>
#include <span>
#include <vector>

#include "src/core/program.hpp"
#include "verifier/product/rules.hpp"

namespace imp {

/// Runs two loops of one program as one loop, if the second needs nothing from the first. The
/// result asserts that they take equally many turns. `between` has no loops, and none of the
/// commands can go wrong, print or assume.
std::optional<std::vector<Com>> fused(const ProductRules& rules, Program& program, Com first,
                                      std::span<const Com> between, Com second);

}  // namespace imp
