#pragma once

// A tree as the tokens of a syntax. This judges parsers, so it shares no code with the printer.

#include <cstdint>
#include <string>
#include <vector>

#include "generators/text/style.hpp"

namespace imp {

/// What the plain layout has before a token.
enum class Gap : std::uint8_t { none, blank, line };

enum class TokenRole : std::uint8_t {
  other,
  operand,  // A variable, a literal or a truth value.
  target,   // Of an assignment.
  sign,     // `+` or `-`, which a dialect may also allow before one operand.
  closer,   // The word that ends an `if` or a `while`.
};

struct TextToken {
  std::string text;
  TokenRole role = TokenRole::other;
  Gap gap = Gap::blank;
  std::size_t indent = 0;
  Spot spot = {};

  /// The same for all names, and for all literals of one sign.
  [[nodiscard]] std::string kind() const;
  [[nodiscard]] bool is_bracket() const {
    return text.size() == 1 && std::string_view("(){}[]").find(text[0]) != std::string_view::npos;
  }
};

using TextTokens = std::vector<TextToken>;

/// The commands of `program`, which has no annotation, with the brackets that `style` adds.
TextTokens tokens_of(const Program& program, const Dialect& dialect, TextStyle& style);

}  // namespace imp
