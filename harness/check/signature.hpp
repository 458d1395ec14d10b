// Which shrunk failures are taken to show one fault.
#pragma once

#include <string>

#include "harness/check/counterexample.hpp"

namespace imp {

/// A construct that the failure cannot do without, and those that can stand in for it. Cases that
/// lack them all can show only other faults. Empty if there is no such construct.
Constructs culprits_of(const Finding& finding, const Property& property, const Workbench& bench);

/// What is left of a failure when its names, numbers and order are forgotten.
struct Form {
  std::string how;
  Constructs constructs;

  bool operator==(const Form&) const = default;
  /// A form with no construct says too little to be part of another.
  [[nodiscard]] bool is_part_of(const Form& other) const {
    return constructs.empty() ? *this == other
                              : how == other.how && other.constructs.has_all(constructs);
  }
};

Form form_of(const Finding& finding);

}  // namespace imp
