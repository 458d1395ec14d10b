#pragma once

// A report for people to read. What users and subjects wrote is made printable.

#include "harness/report/report.hpp"

namespace imp {

/// `12,345`
std::string with_commas(std::uint64_t count);
/// `1 case`, `2 cases`
std::string counted(std::uint64_t count, std::string_view one, std::string_view many = "");

std::string result_line(const PropertyResult& result);
/// `Case 17, shrunk from 40 to 6 nodes`
std::string provenance(const Counterexample& c);
/// The program, its inputs, what each side gave, and how to repeat it.
std::string counterexample_text(const Counterexample& c);
/// The statement, and each counterexample.
std::string failure_text(const PropertyResult& result);
/// `70 passed, 1 failed`, and whether the check was cut short.
std::string verdict_sentence(const Report& report);
/// All that follows the lines of the properties.
std::string closing_text(const Report& report);
std::string statistics_text(const Statistics& statistics);

/// Its own, and one for each thing that is unexplained.
std::vector<std::string> all_notes(const Report& report);

}  // namespace imp
