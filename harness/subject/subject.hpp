#pragma once

#include "harness/check/plan.hpp"

namespace imp {

/// Makes `plan` a check of the subject that `command` starts. Throws CannotStart.
void hold_subject(Plan& plan, const std::string& command, double timeout_seconds);

}  // namespace imp
