#pragma once

// From a failing case to what the user is shown.

#include <string_view>
#include <vector>

#include "generators/shrink/shrinker.hpp"
#include "harness/check/search.hpp"

namespace imp {

/// Shrinks by the steps that keep `property` failing in the way `how`.
ShrinkPlan shrink_plan(const Property& property, const Toolchain& tools,
                       const CaseGenerator& generator, std::string_view how);

/// For a slow test: the descent gets `seconds`, and the random walk after it a little more.
Shrunk shrink_against_clock(const Case& c, ShrinkPlan plan, double seconds);

/// `c`, with what each side of `verdict` gave.
Counterexample explain(const Property& property, const Case& c, const Verdict& verdict);

/// Shrinks the failure of `search` and explains it. For someone else's implementation it then looks
/// for other faults, among cases that lack a construct which the last one needed.
std::vector<Counterexample> counterexamples_of(const Plan& plan, const Search& search,
                                               const Workbench& bench);

}  // namespace imp
