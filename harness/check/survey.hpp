#pragma once

#include <string>
#include <vector>

#include "harness/check/counterexample.hpp"

namespace imp {

struct Surveyed {
  std::vector<Counterexample> counterexamples;  // One for each fault, the smallest first.
  std::vector<std::string> notes;
  Tally tally;  // Of the cases after the first failure, where they belong to the search.
};

/// Shrinks and explains what `search` and the probes found. Someone else's implementation may have
/// several faults, of which one hides the others, so the search then goes on round it.
Surveyed survey(const Plan& plan, const Search& search, const Workbench& bench);

}  // namespace imp
