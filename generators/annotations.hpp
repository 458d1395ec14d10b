#pragma once

#include "generators/case.hpp"
#include "generators/parameters.hpp"

namespace imp {

/// Replaces the annotations of `c`'s program. Random ones are almost never valid, so valid ones are
/// built: from the states of the run, by the analyser, or by strongest postconditions. Broken ones
/// are near misses of these. May add variables.
void annotate(Rng& rng, Annotations kind, Case& c);

/// Gives `c` a loop with a known invariant and variant, and a store that satisfies its
/// precondition. False if the model or the constructs rule these out.
bool generate_from_template(Rng& rng, Constructs allowed, Case& c);

}  // namespace imp
