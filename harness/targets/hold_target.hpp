#pragma once

#include "harness/check/plan.hpp"
#include "harness/targets/target.hpp"

namespace imp {

/// Makes `plan` a check of this target. `timeout` is for a run of one case. Throws InputError if
/// the target is not installed, does not work, or has another model than the plan's.
void hold_target(Plan& plan, const Target& target, double timeout);

}  // namespace imp
