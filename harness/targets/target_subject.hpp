#pragma once

#include <memory>
#include <string>
#include <vector>

#include "harness/check/subject.hpp"
#include "harness/targets/target.hpp"

namespace imp {

/// Each file goes to each of `tools`, or else to the target's own. `timeout` is for a run of one
/// case. Its probes throw InputError if the target is not installed, does not work, or has another
/// model than the one that is asked for.
std::unique_ptr<Subject> target_subject(const Target& target, const std::vector<std::string>& tools,
                                        double timeout);

}  // namespace imp
