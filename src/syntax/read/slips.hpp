#pragma once

// Guesses at what a mistyped word was meant to be.

#include <string_view>

namespace imp {

/// Whether two names differ only in case, or by one letter that was added, dropped, changed or
/// swapped with the next. Names of one or two letters are all that close, so for them only case
/// counts.
bool one_slip_apart(std::string_view a, std::string_view b);

/// The keyword that `word` is one slip away from, or nothing.
std::string_view intended_keyword(std::string_view word);

}  // namespace imp
