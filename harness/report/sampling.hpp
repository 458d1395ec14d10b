#pragma once

#include "generators/case.hpp"
#include "harness/report/statistics.hpp"

namespace imp {

/// Adds a case to the statistics: its size, nesting, iterations and outcome, and the constructs and
/// rules it covers.
void sample(const Case& c, Statistics& statistics);

}  // namespace imp
