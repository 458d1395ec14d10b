#pragma once
// The whole files that a target is given.

#include <span>
#include <string>
#include <string_view>

#include "harness/targets/writer.hpp"

namespace imp {

/// A program prints this and then the final values, for each call. Other lines are ignored.
constexpr std::string_view kResultMark = "=>";

// In c_files.cpp.

/// Makes each call of each trial, and prints the values in hexadecimal, which costs a simulated
/// processor far less than `printf`.
std::string c_batch(const Target& target, std::span<const TargetTrial> trials);

/// Makes the trial's first call, in as few lines as a bug report wants.
std::string c_reproducer(const Target& target, const TargetTrial& trial);

/// A function for each trial, for an analyser.
Listing c_for_analyser(const Target& target, std::span<const TargetTrial> trials);

/// Makes one call of an analyser's trial, and prints each value that `watched` takes.
std::string c_witness(const Target& target, const TargetTrial& trial, const Call& call,
                      Term watched);

// In scripts.cpp.

/// Makes the calls of each trial `target.rounds` times, and prints in the first and the last round.
std::string script(const Target& target, std::span<const TargetTrial> trials);

}  // namespace imp
