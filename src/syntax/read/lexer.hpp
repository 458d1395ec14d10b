#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/core/program.hpp"
#include "src/support/source.hpp"

namespace imp {

/// What a token means, whichever way its dialect spells it.
enum class Tok : std::uint8_t {
  end_of_file,
  name,
  number,
  string,
  binary,  // `Token::op` says which.
  not_,
  true_,
  false_,
  becomes,
  update,  // += and its kin. `Token::op` says which.
  step,    // ++ or --, likewise.
  semicolon,
  comma,
  colon,
  period,
  entails,
  open_paren,
  close_paren,
  open_brace,
  close_brace,
  open_square,
  close_square,
  open_quote,   // <{
  close_quote,  // }>
  skip,
  if_,
  then,
  else_,
  else_if,
  while_,
  for_,
  do_,
  begin,
  end,        // Closes anything.
  end_if,     // fi
  end_while,  // done, od
  invariant,
  variant,
  assert_,
  assume,
  predicate,
  print,
  int_,
  variables,
  in,
};

struct Meaning {
  Tok kind = Tok::end_of_file;
  Op op = Op::skip;
  /// A keyword outside the canonical syntax. It is a name wherever a name fits.
  bool may_be_name = false;
};

struct Token : Meaning {
  bool starts_line = false;
  std::uint32_t offset = 0;
  std::uint32_t length = 0;
  std::uint32_t line = 0;
  std::uint16_t column = 0;       // From 0, with tabs expanded; for comparing indentation.
  std::uint16_t line_indent = 0;  // The column of the first token on its line.

  [[nodiscard]] bool is(Op binary) const { return kind == Tok::binary && op == binary; }
  [[nodiscard]] bool is_word() const { return kind == Tok::name || may_be_name; }
  [[nodiscard]] bool opens_loop() const { return kind == Tok::while_ || kind == Tok::for_; }
  [[nodiscard]] bool is_closing_keyword() const {
    return kind == Tok::end || kind == Tok::end_if || kind == Tok::end_while;
  }
  [[nodiscard]] bool ends_block() const {
    return is_closing_keyword() || kind == Tok::else_ || kind == Tok::else_if ||
           kind == Tok::close_paren || kind == Tok::close_brace || kind == Tok::close_quote ||
           kind == Tok::period || kind == Tok::end_of_file;
  }
  /// Whether a statement that stands before this token must have ended.
  [[nodiscard]] bool ends_statement() const {
    return starts_line || kind == Tok::semicolon || ends_block();
  }
  /// Whether `next` follows with no blank between.
  [[nodiscard]] bool touches(const Token& next) const { return offset + length == next.offset; }
};

struct Lexed {
  std::vector<Token> tokens;  // The last is `end_of_file`.
  std::vector<Comment> comments;
  bool uses_becomes = false;  // Whether `:=` appears, so that `=` need not assign.
};

class Lexer {
 public:
  virtual ~Lexer() = default;

  /// Throws SyntaxError.
  [[nodiscard]] Lexed lex(const Source& source) const;
  /// The length of the word that `text` begins with, or 0.
  [[nodiscard]] virtual std::size_t word_length(std::string_view text) const;
  [[nodiscard]] static std::optional<Meaning> keyword(std::string_view word);
};

/// Whether the canonical syntax can spell a variable so.
bool is_name(std::string_view word);
/// One spelling for a name whose accents can be encoded in several ways.
std::string normal_name(std::string_view word);

}  // namespace imp
