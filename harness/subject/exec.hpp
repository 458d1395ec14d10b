#pragma once

#include "harness/subject/interpreter.hpp"

namespace imp {

/// Each case starts a process, so there are fewer by default.
constexpr std::uint64_t kDefaultExecCases = 2000;

/// Makes `plan` a check of an interpreter as it stands. Each construct is tried first, and those
/// that it refuses are left out, with a note. It is tried in the other syntaxes too, if it
/// refuses statements in the given one. Throws CannotStart if it runs no assignment or no loop.
void hold_interpreter(Plan& plan, const ExecSetup& given, std::span<const Notation> other_syntaxes);

}  // namespace imp
