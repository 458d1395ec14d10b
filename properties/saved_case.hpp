#pragma once

// A case as a readable .imp file: its inputs are comments before the program (docs/ci.md).

#include <string>
#include <string_view>

#include "generators/case.hpp"
#include "src/support/source.hpp"

namespace imp {

constexpr int kCaseFormat = 1;

struct SavedCase {
  std::string property;
  Case c;
};

std::string to_text(const SavedCase& saved);
/// Whether the text has the first or the last line of a saved case, in any version of the format.
bool is_saved_case(std::string_view text);
/// Throws SyntaxError, also for a file that is cut short.
SavedCase read_saved_case(const Source& source);

}  // namespace imp
