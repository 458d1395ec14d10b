#pragma once

#include "generators/case.hpp"
#include "generators/parameters.hpp"

namespace imp {

/// Gives `c`, whose model is set, a program and a store. Generation is guided by execution.
void generate_guided(Rng& rng, Constructs allowed, const GeneratorParameters& parameters, Case& c);
/// The baseline: every choice is even, and nothing is run.
void generate_uniform(Rng& rng, Constructs allowed, Case& c);

/// Gives `c` the program and the store of `draft`, if they keep to the constructs.
bool adopt_if_allowed(Case draft, Constructs allowed, Case& c);

}  // namespace imp
