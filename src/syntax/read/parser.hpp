#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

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

/// A program, and what its text says beyond the tree.
struct ParsedFile {
  Program program;
  std::vector<std::string> warnings;
  std::map<NodeId, std::string>
      captions;  // The strings of `print`, by the command that shows each.
};

/// Like `parse`.
ParsedFile parse_file(const Source& source, std::optional<Reading> forced = std::nullopt,
                      const Lexer& lexer = Lexer(), const Grammar& grammar = Grammar());

}  // namespace imp
