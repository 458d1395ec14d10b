#pragma once

// From a failing case to what the user is shown.

#include <cstdint>
#include <string_view>
#include <vector>

#include "generators/shrink/shrinker.hpp"
#include "harness/check/search.hpp"

namespace imp {

/// Shrinks by the steps that keep `property` failing in the way `how`.
ShrinkPlan shrink_plan(const Property& property, const Workbench& bench,
                       const CaseGenerator& generator, std::string_view how);

/// For a slow test: the descent gets `seconds`, and the random walk after it a little more.
Shrunk shrink_against_clock(const Case& c, ShrinkPlan plan, double seconds);

/// `c`, with what each side of `verdict` gave.
Counterexample explain(const Property& property, const Case& c, const Verdict& verdict);

constexpr std::string_view kProbe = "a probe";  // The origin of a failure before the search.

/// A shrunk failure.
struct Finding {
  Case c;
  Counterexample counterexample;
  bool is_confirmed = true;  // It has failed again, on its own and with the full wait.
};

/// Whether shrinking ends with its plain steps, or goes on with a random walk.
enum class Shrinking : std::uint8_t { quick, thorough };

Finding shrunk_finding(const Plan& plan, const Search& search, Failure failure,
                       const Workbench& bench, Shrinking shrinking);

}  // namespace imp
