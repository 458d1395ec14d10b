#pragma once

#include "generators/case.hpp"
#include "generators/rng.hpp"
#include "generators/swarm.hpp"

namespace imp {

/// Adds variables that carry values from inside branches and loops to the end of the program, where
/// a wrong one is seen. The run ends as it did before. The program has standard names.
void add_watchers(Rng& rng, const Swarm& swarm, Case& c);

}  // namespace imp
