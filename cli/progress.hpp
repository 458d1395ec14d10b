#pragma once

#include <cstdint>

#include "harness/check/runner.hpp"

namespace imp {

/// Prints the seed at once, a line for each property as it ends, and on a terminal a live line of
/// progress below them.
Listener console_listener(std::uint64_t seed);
/// On a terminal, how many small programs an interpreter has been tried on.
void show_probing(std::size_t programs);
/// Takes the live line away.
void clear_progress();

}  // namespace imp
