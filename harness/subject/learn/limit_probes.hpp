#pragma once

#include "harness/subject/learn/trials.hpp"
#include "harness/subject/limits.hpp"

namespace imp {

/// Finds what an interpreter refuses although it has the constructs, and lists it in `probes`. A
/// wrong result is no limit, and is left for the search to find.
Limits probe_limits(Trials& trials, const Notation& notation, Constructs usable, Probes& probes);

}  // namespace imp
