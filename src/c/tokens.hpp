#pragma once

// The tokens of a C file, before and after its directives are carried out.

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/core/integer.hpp"
#include "src/support/source.hpp"

namespace imp::c {

enum class TokenKind : std::uint8_t {
  word,
  number,
  character,
  string,
  mark,
  annotation,  // The `/*@` or `//@` of an ACSL comment, whose tokens follow.
  annotation_end,
  end,
};

struct Token {
  TokenKind kind = TokenKind::end;
  std::string text = {};
  std::size_t offset = 0;  // Where it is written, or where its macro is used.
  bool starts_line = false;
  bool follows_blank = false;

  [[nodiscard]] bool is(std::string_view spelling) const {
    return (kind == TokenKind::word || kind == TokenKind::mark) && text == spelling;
  }
  [[nodiscard]] bool is_any(std::initializer_list<std::string_view> spellings) const;
};

using Tokens = std::vector<Token>;
using TokenSpan = std::span<const Token>;

/// Why a file is not read.
struct Refusal {
  enum class Kind : std::uint8_t { unsupported, not_c };

  std::size_t offset;
  std::string message;
  Kind kind = Kind::unsupported;
};

[[noreturn]] void refuse(const Token& at, std::string message);

/// A character that C has no use for is a mark of its own. Throws Refusal.
Tokens lex(std::string_view text);

/// The text of the file in `#include "name"`, if there is one.
using Includer = std::function<std::optional<std::string>(const std::string& name)>;

/// `greatest` is the value of INT_MAX. Throws Refusal.
Tokens preprocess(const Tokens& tokens, const Int& greatest, const Includer& includer);

/// The place of the bracket that closes the one at `open`, or the size if none does.
std::size_t partner_of(TokenSpan tokens, std::size_t open);

}  // namespace imp::c
