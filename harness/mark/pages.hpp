#pragma once

// Marks for students, teachers and Gradescope. Nothing here shows a command or a seed.

#include <span>
#include <string>
#include <vector>

#include "harness/mark/mark.hpp"

namespace imp {

std::string feedback_page(const Mark& mark);
/// Gradescope's `results.json`, out of 100.
std::string gradescope_results(const Mark& mark);

/// The class, and its students by the faults that they share.
std::string class_page(std::span<const Mark> marks, const std::vector<std::string>& notes);
/// A cell that a spreadsheet would take for a formula or a number begins with an apostrophe.
std::string marks_csv(std::span<const Mark> marks);

/// The titles of the topics that have a fault.
std::vector<std::string> faults_of(const Mark& mark);

}  // namespace imp
