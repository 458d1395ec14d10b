#pragma once

#include <optional>
#include <string_view>

#include "src/syntax/read/grammar.hpp"
#include "src/syntax/read/lexer.hpp"
#include "src/syntax/reading.hpp"

namespace imp {

/// Reads a program in any dialect. The canonical reading wins where it fits. Otherwise all that
/// fit must agree with each other and with the indentation, unless `forced` settles the matter.
/// Throws SyntaxError.
Program parse(const Source& source, std::optional<Reading> forced = std::nullopt,
              const Lexer& lexer = Lexer(), const Grammar& grammar = Grammar());

Program parse(std::string_view text);

}  // namespace imp
