#pragma once

// A user's options, and the environment variables that override them.

#include <string>

#include <impcheck/check.hpp>

#include "harness/check/request.hpp"

namespace imp {

/// Throws InputError, as do all here, for options that make no sense.
Constraints constraints_of(const impcheck::Options& options);
/// For a property of the user's own.
GeneratorParameters inputs_of(const impcheck::Options& options);
/// Whether `c` has the outcome that the options ask for, if they ask for one.
bool has_outcome(const Case& c, const impcheck::Options& options);

/// With what IMPCHECK_SEED and its like say.
impcheck::Options overridden(impcheck::Options options);

/// `arguments` make this program run the one test again.
CheckRequest request_of(const impcheck::Options& options, const std::string& arguments);
/// Adds the cases of the options' corpus and of IMPCHECK_REPLAY that these properties can take.
void add_saved_cases(CheckRequest& request, const impcheck::Options& options,
                     const Properties& properties);

/// The property of the cases that IMPCHECK_FUZZ saves. Any test replays those.
constexpr std::string_view kFuzzProperty = "fuzz";

}  // namespace imp
