#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "src/support/error.hpp"

namespace imp {

/// Decoded text, and the name to give it in errors.
struct Source {
  std::string name;
  std::string text;
};

/// Decodes `bytes`. Throws InputError if they are too many or malformed.
Source make_source(std::string name, std::string_view bytes);
Source read_source(const std::string& path);

/// Both count from 1; a column is a character.
struct Position {
  std::size_t line;
  std::size_t column;
};
Position position_of(std::string_view text, std::size_t offset);

/// `file:line:column: warning: message`, then the line with a caret.
std::string warning_at(const Source& source, std::size_t offset, std::string_view message);

/// `file:line:column: error: message`, then the line with a caret.
class SyntaxError : public InputError {
 public:
  SyntaxError(const Source& source, std::size_t offset, std::string_view message);
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::size_t offset_;
};

}  // namespace imp
