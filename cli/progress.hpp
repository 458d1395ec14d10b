#pragma once

#include "harness/check/runner.hpp"

namespace imp {

/// Prints the seed at once, a line for each property as it ends, and on a terminal a live line of
/// progress below them.
Listener console_listener(std::uint64_t seed);
/// Takes the live line away.
void clear_progress();

}  // namespace imp
