#pragma once

#include <string>

#include "generators/text/tokens.hpp"

namespace imp {

/// The tokens, with blanks, line ends and comments between them. Reading it gives the same tokens.
std::string laid_out(const TextTokens& tokens, const Dialect& dialect, TextStyle& style);

/// The remark of a comment that would do harm if it were read as code.
constexpr std::size_t kRemarkLikeCode = 2;

}  // namespace imp
