#pragma once
// The C files that an analyser is given.

#include <map>
#include <span>
#include <string>
#include <utility>

#include "harness/targets/trial.hpp"

namespace imp {

/// A line and a column, both from 1.
using Place = std::pair<std::size_t, std::size_t>;

/// The text of a file, and where each variable, literal and operator of its programs stands.
struct Listing {
  std::string text;
  std::map<Place, Term> terms;
};

/// A function for each trial. The trials must outlive the listing.
Listing c_for_analyser(const Target& target, std::span<const TargetTrial> trials);

/// Makes one call of an analyser's trial, and prints each value that `watched` takes.
std::string c_witness(const Target& target, const TargetTrial& trial, const Call& call,
                      Term watched);

}  // namespace imp
