#pragma once

#include <memory>

#include "harness/check/subject.hpp"
#include "harness/targets/target.hpp"

namespace imp {

/// `timeout` is for a run of one case. Its probes throw InputError if the target is not installed,
/// does not work, or has another model than the one that is asked for.
std::unique_ptr<Subject> target_subject(Target target, double timeout);

}  // namespace imp
