#pragma once
// The whole files that a compiler or an interpreter is given.

#include <span>
#include <string>
#include <string_view>

#include "harness/targets/trial.hpp"

namespace imp {

/// A program prints this and then the final values, for each call. Other lines are ignored.
constexpr std::string_view kResultMark = "=>";

// In c_files.cpp.

/// Makes each call of each trial, and prints the values in hexadecimal, which costs a simulated
/// processor far less than `printf`.
std::string c_batch(const Target& target, std::span<const TargetTrial> trials);

/// Makes the trial's first call, in as few lines as a bug report wants.
std::string c_reproducer(const Target& target, const TargetTrial& trial);

/// Prints the size of each of these types, as a line of results.
std::string c_sizes(const Target& target, std::span<const std::string> types);

/// How `printf` prints a value.
std::string c_format(const Target& target);
std::string c_end_of_main(const Target& target);

// In scripts.cpp.

/// For any other language, from the patterns of its file.
std::string script(const Target& target, std::span<const TargetTrial> trials);

}  // namespace imp
