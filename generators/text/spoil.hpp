#pragma once

// Texts that are no programs.

#include <string>
#include <string_view>

#include "generators/text/tokens.hpp"

namespace imp {

/// Makes one slip that is wrong in every reasonable dialect: an unbalanced bracket, a lost operand
/// or closing word, a stray character, or text after the end.
void make_slip(TextTokens& tokens, const Dialect& dialect, const TextStyle& style);

/// `text` cut short, spliced, or with something odd in it. It may still be a program.
std::string damaged(std::string_view text, const Dialect& dialect, Rng& rng);

}  // namespace imp
