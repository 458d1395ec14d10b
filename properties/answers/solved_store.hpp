#pragma once

#include <optional>

#include "generators/case.hpp"

namespace imp {

/// A store from which Z3 expects the case's program and `optimised` to end differently, within a
/// few turns of each loop. It is only a suggestion, to be confirmed by running both. A question
/// costs as much as dozens of cases, so only some of the small programs are asked about.
std::optional<Store> solved_store(const Case& c, const Program& optimised);

}  // namespace imp
