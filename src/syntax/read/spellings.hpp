#pragma once

// How the dialects spell each token.

#include <span>
#include <string_view>

#include "src/syntax/read/lexer.hpp"

namespace imp {

struct Spelling {
  std::string_view text;
  Tok kind;
  Op op = Op::skip;
};

/// A symbol comes before those that it begins with.
std::span<const Spelling> symbols();
/// Reserved in lower case. In any other case, they are names where a name fits.
std::span<const Spelling> canonical_words();
/// Never reserved.
std::span<const Spelling> dialect_words();

}  // namespace imp
