#pragma once

#include "harness/check/plan.hpp"

namespace imp {

/// Where an outside interpreter has failed, and its results on a few telling programs are those of
/// another model of values, adds a note that names that model's flags.
void note_other_model(const Plan& plan, Report& report);

}  // namespace imp
