#pragma once

// Single runs of a submission, told in a student's words.

#include <optional>
#include <span>

#include "harness/mark/mark.hpp"

namespace imp {

struct Breakdown {
  Standing standing;
  Mistake mistake;
};

/// Why the interpreter gets nowhere with the simplest program, if it does not. Otherwise the
/// assignment's setup learns how long a run takes.
std::optional<Breakdown> first_run(Assignment& assignment, Deadline cutoff);

/// Runs these cases as one file once more, and says what it should have done and what it did.
Mistake mistake_of(const ExecSetup& setup, std::span<const Case> cases, bool must_stop,
                   Deadline cutoff);

}  // namespace imp
