#pragma once

#include "harness/check/runner.hpp"

namespace imp {

/// Prints a line for each property as it ends, and on a terminal a live line of progress below
/// them.
Listener console_listener();
/// Takes the live line away.
void clear_progress();

}  // namespace imp
