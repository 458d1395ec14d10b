#pragma once

#include "harness/subject/interpreter.hpp"

namespace imp {

/// Each case starts a process, so there are fewer by default.
constexpr std::uint64_t kDefaultExecCases = 2000;

/// Makes `plan` a check of an interpreter as it stands. Each construct is tried first, and those
/// that it refuses are left out, with a note. Throws CannotStart if it cannot run assignments.
void hold_interpreter(Plan& plan, const ExecSetup& setup);

}  // namespace imp
