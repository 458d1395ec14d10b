#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/syntax/read/cursor.hpp"
#include "src/syntax/reading.hpp"

namespace imp {

/// "loop" or "conditional".
std::string_view noun(const Token& opener);

/// Follows one reading, and notes the first place where the layout suggests another program.
/// An `opener` is an `if`, a `while` or a `for`; `body` is the first token of its last body.
class Indentation {
 public:
  /// A run of statements.
  struct Block {
    std::uint16_t margin;
    const Token* indented_under;  // The opener, if a keyword closes the block and it is indented.
  };

  explicit Indentation(Reading reading) : closes_everything_(reading == Reading{}) {}

  [[nodiscard]] static Block block_at(const Token& first, const Token* opener);
  void begin_statement(Block& block, const Token& first);
  /// What was read last has an end that cannot be mistaken.
  void seal();
  /// A body ended after one statement, with nothing to mark that.
  void leave_open(const Token& opener, const Token& body);
  void close(const Token& opener, const Token& body, const Token& closer);
  /// An `if` without a closing keyword has ended, with this `else` or with none.
  void end_open_if(const Token& opener, const Token* else_keyword);

  [[nodiscard]] const std::optional<Mismatch>& doubt() const { return doubt_; }
  /// Bodies that may be meant to go on, where no indentation says whether they are.
  [[nodiscard]] const std::vector<Mismatch>& warnings() const { return warnings_; }

 private:
  /// A construct that the next line might be meant to continue.
  struct Unsealed {
    const Token* opener;
    const Token* closer;        // Null where there is none.
    std::uint16_t body_column;  // The greatest, unless the body begins an indented line.
  };

  void unseal(const Token& opener, const Token& body, const Token* closer);
  void check_not_inside(const Unsealed& before, const Block& block, const Token& first);
  void check_flush_body(const Token& next);
  void check_closer(const Token& opener, const Token& closer);
  void note(const Token& token, std::string message);

  bool closes_everything_;
  std::optional<Unsealed> unsealed_;
  const Token* last_open_ = nullptr;       // The latest opener that had no closer.
  const Token* outdented_else_ = nullptr;  // It stands to the left of the `if` that took it.
  const Token* flush_opener_ = nullptr;    // Its open body has just ended, and is not indented.
  std::optional<Mismatch> doubt_;
  std::vector<Mismatch> warnings_;
};

}  // namespace imp
