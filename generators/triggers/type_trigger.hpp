#pragma once

// Triggers that are an integer type, wherever a variable or a cast has it.

#include <vector>

#include "generators/triggers/trigger.hpp"

namespace imp {

/// Each type that the case has.
std::vector<Suspicion> suspected_types(const Case& c);

/// The same, and all unsigned types together, for a fault in C's conversions. Such a fault shows in
/// every operation, and the witnesses are those.
std::vector<Suspicion> suspected_conversions(const Case& c);

}  // namespace imp
