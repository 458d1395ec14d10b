#pragma once

#include "generators/case.hpp"
#include "generators/parameters.hpp"

namespace imp {

/// Gives `c`, which has its program and store, the other inputs that `parameters` names.
void generate_inputs(Rng& rng, Constructs allowed, const GeneratorParameters& parameters, Case& c);
/// Intervals around the values in the store.
Ranges draw_ranges(Rng& rng, Constructs allowed, const Case& c);
/// Any instruction; a jump goes at most `reach` instructions either way.
Instruction draw_instruction(Rng& rng, const Case& c, Pc reach);

}  // namespace imp
