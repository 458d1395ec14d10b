#pragma once

// What optimisers reason about: counted loops, affine tests and chains of linear facts.

#include <cstdint>
#include <optional>

#include "generators/case.hpp"
#include "generators/constructs.hpp"
#include "generators/rng.hpp"

namespace imp {

/// A small program of these, and a store from which it ends. Its numbers are as large as the run
/// allows, so that nearly any rearrangement of it overflows. False if the constructs allow none.
bool generate_closed_form(Rng& rng, Constructs allowed, Case& c);

/// One counted loop of at most so many turns. It is not run here, and may be far beyond a budget.
bool generate_long_loop(Rng& rng, Constructs allowed, std::uint64_t turns, Case& c);

/// The turns of a program that has that shape, from its closed form. Nothing for any other.
std::optional<Int> turns_of_long_loop(Com body, const Store& start);

}  // namespace imp
