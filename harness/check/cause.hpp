#pragma once

// The cause of a failure, by experiment: a trigger is to blame if rewriting it away cures the case.

#include <optional>
#include <span>

#include "generators/triggers/trigger.hpp"
#include "harness/check/tester.hpp"

namespace imp {

/// The likeliest trigger whose rewriting cures a shrunk case, or null. The rewritten cases keep to
/// the allowed constructs.
TriggerPtr cause_of(Tester& tester, const Case& c, Constructs allowed);

/// Nothing if the case holds once the triggers are rewritten away. Otherwise what is left of the
/// failure: the rewritten case if that fails too, and else the failure as it was.
std::optional<Failure> left_without(Tester& tester, std::span<const TriggerPtr> triggers,
                                    Failure failure, Constructs allowed);

}  // namespace imp
