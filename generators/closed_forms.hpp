#pragma once

// What optimisers reason about: counted loops, affine tests and chains of linear facts.

#include "generators/case.hpp"
#include "generators/constructs.hpp"
#include "generators/rng.hpp"

namespace imp {

/// A small program of these, and a store from which it ends. Its numbers are as large as the run
/// allows, so that nearly any rearrangement of it overflows. False if the constructs allow none.
bool generate_closed_form(Rng& rng, Constructs allowed, Case& c);

}  // namespace imp
