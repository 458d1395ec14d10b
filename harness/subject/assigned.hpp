#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "harness/subject/assignment.hpp"

namespace imp {

/// An interpreter that is held to an assignment, whose setup has the command. Nothing is learnt
/// from it, and nothing is left out.
std::unique_ptr<Subject> assigned_subject(Assignment assignment);

/// The few programs for a topic that the generator might not come to. For `evaluation`, each
/// terminates, and goes wrong if both sides of `and` and `or` are evaluated.
std::vector<Case> fixed_cases(const Assignment& assignment, Topic topic);

/// Whether the interpreter reports an error for the case, on each of two tries.
bool stops_on(OutsideInterpreter& interpreter, const Case& c, Deadline cutoff);

}  // namespace imp
