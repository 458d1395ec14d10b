#pragma once

#include <cstdint>
#include <optional>

#include "generators/case.hpp"
#include "generators/constructs.hpp"
#include "generators/rng.hpp"

namespace imp {

/// One counted loop of at most so many turns. It is not run here, and may be far beyond a budget.
bool generate_long_loop(Rng& rng, Constructs allowed, std::uint64_t turns, Case& c);

/// The turns of a program that has that shape, from its closed form. Nothing for any other.
std::optional<Int> turns_of_long_loop(Com body, const Store& start);

}  // namespace imp
