#pragma once

// Which properties a check has, and what each needs for a pass.

#include <utility>

#include "harness/check/search.hpp"

namespace imp {

/// Notes in `probes` each saved case that is left out. Throws InputError if nothing is left.
Properties select_properties(const Subject& subject, const CheckRequest& request, Probes& probes);

/// The result of `property` before any case, and its cases in this shard. It is one of `all`.
std::pair<PropertyResult, CaseRange> plan(const Property& property, const Properties& all,
                                          const Subject& subject, const CheckRequest& request,
                                          const Probes& probes);

}  // namespace imp
