#pragma once

// The forms of report that CI services read.

#include "harness/report/report.hpp"

namespace imp {

/// A test case for each property. One that is inconclusive is an error, never a pass.
std::string junit_report(const Report& report);
/// For a pull request, or `$GITHUB_STEP_SUMMARY`.
std::string markdown_report(const Report& report);

}  // namespace imp
