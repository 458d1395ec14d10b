#pragma once
// Running a target's commands on a file.

#include <optional>
#include <string>
#include <string_view>

#include "harness/targets/target.hpp"
#include "properties/verdict.hpp"
#include "src/support/clock.hpp"

namespace imp {

constexpr std::string_view kToolRefuses = "the tool refuses a valid program";
constexpr std::string_view kToolCrashes = "the tool crashes";
constexpr std::string_view kToolHangs = "the tool hangs";
constexpr std::string_view kProgramCrashes = "the program crashes";
constexpr std::string_view kProgramHangs = "the program never ends";

struct ToolLimits {
  double build_seconds;
  double run_seconds;
  Deadline cutoff = {};
};

struct ToolResult {
  std::string output;        // Of `run`, as far as it came.
  std::string_view failure;  // One of the above, or empty.
  std::string details;       // Of the failure.
  double run_seconds = 0;
  double build_seconds = 0;  // For an analyser, those of the analysis.

  /// Of a result that has a failure.
  [[nodiscard]] Verdict verdict(std::vector<Observation> sides = {}) const;
};

/// Builds and runs `source` in a directory of its own. Throws Interrupted, OutOfTime and
/// Exhausted.
ToolResult run_tool(const Target& target, const std::string& source, ToolLimits limits);

/// `case.c`, and the commands that build and run it in the current directory.
std::string case_file_name(const Target& target);
std::string shown_commands(const Target& target);

/// The first program of the target that is not installed, if any.
std::optional<std::string> missing_program(const Target& target);

/// Empty if the tool does not say.
std::string tool_version(const Target& target, Deadline cutoff = {});

}  // namespace imp
