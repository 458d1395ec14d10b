#pragma once

#include "generators/case.hpp"
#include "generators/rng.hpp"

namespace imp {

/// Makes some of the case's literals and starting values about as large as they can be while no
/// step of its run overflows, which its model must check. A loop that took two turns still does.
/// False if the run does not end soon to begin with, or its loops take no turn.
bool inflate(Rng& rng, Case& c);

}  // namespace imp
