#pragma once

#include "harness/report/report.hpp"
#include "src/syntax/json.hpp"

namespace imp {

constexpr int kReportFormat = 1;

Json to_json(const Report& report);
Json to_json(const Counterexample& counterexample);
/// Throws InputError, which names the file.
Report read_report(const std::string& path);

}  // namespace imp
