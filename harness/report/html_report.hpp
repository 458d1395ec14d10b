#pragma once

// Self-contained pages.

#include "harness/report/kill_matrix.hpp"
#include "harness/report/report.hpp"

namespace imp {

std::string html_report(const Report& report);
std::string html_report(const KillMatrix& matrix);

}  // namespace imp
