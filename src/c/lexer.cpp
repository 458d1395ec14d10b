#include <algorithm>
#include <array>
#include <utility>

#include "src/c/tokens.hpp"

namespace imp::c {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

/// `//@{` and `//@param` are for other tools.
bool is_annotation(std::string_view comment) {
  constexpr auto kKeywords = std::to_array<std::string_view>(
      {"assert",    "check",     "admit",   "assume", "loop",      "invariant",
       "requires",  "ensures",   "assigns", "ghost",  "behavior",  "terminates",
       "decreases", "for",       "global",  "lemma",  "axiomatic", "predicate",
       "logic",     "inductive", "exits",   "rel_in", "rel_out",   "rel_pre"});
  if (!comment.starts_with('@')) return false;
  comment.remove_prefix(std::min(comment.find_first_not_of("@ \t\n"), comment.size()));
  const std::string_view word(comment.begin(), std::ranges::find_if_not(comment, is_letter));
  return std::ranges::count(kKeywords, word) > 0 || comment.starts_with("//");
}

class Lexer {
 public:
  /// A backslash at the end of a line joins it to the next, wherever it stands.
  explicit Lexer(std::string_view source) {
    for (std::size_t i = 0; i < source.size(); ++i) {
      const std::size_t next = source[i] == '\\' ? source.find_first_not_of(" \t", i + 1) : i;
      if (source[i] == '\\' && next < source.size() && source[next] == '\n') {
        i = next;
        continue;
      }
      if (source.substr(i, 4) == "?\?/\n") throw Refusal{i, "trigraphs are not supported"};
      text_ += source[i];
      offsets_.push_back(i);
    }
    offsets_.push_back(source.size());
  }

  Tokens lex() {
    scan(text_.size());
    put(TokenKind::end, 0);
    return std::move(tokens_);
  }

 private:
  void scan(std::size_t end) {
    while (at_ < end) {
      const std::string_view rest = std::string_view(text_).substr(at_, end - at_);
      if (rest.starts_with("//") || rest.starts_with("/*")) {
        comment(rest);
      } else if (std::string_view(" \t\n\r\f\v").find(rest[0]) != std::string_view::npos ||
                 (rest[0] == '@' && is_in_annotation_)) {
        starts_line_ |= rest[0] == '\n' && !is_in_annotation_;
        follows_blank_ = true;
        ++at_;
      } else {
        token(rest);
      }
    }
  }

  void comment(std::string_view rest) {
    const bool is_line = rest[1] == '/';
    const std::size_t close = rest.find(is_line ? "\n" : "*/", 2);
    if (!is_line && close == std::string_view::npos)
      throw Refusal{offsets_[at_], "this comment is never closed", Refusal::Kind::not_c};
    const std::size_t end = at_ + std::min(close, rest.size());
    if (!is_in_annotation_ && is_annotation(rest.substr(2, end - at_ - 2))) {
      // The line has not begun, as far as a directive after the comment is concerned.
      const bool started_line = starts_line_;
      put(TokenKind::annotation, 3);
      is_in_annotation_ = true;
      scan(end);
      is_in_annotation_ = false;
      put(TokenKind::annotation_end, 0);
      starts_line_ = started_line;
    }
    at_ = end + (is_line ? 0 : 2);
    follows_blank_ = true;
  }

  void token(std::string_view rest) {
    const bool is_number =
        is_digit(rest[0]) || (rest[0] == '.' && rest.size() > 1 && is_digit(rest[1]));
    if (is_number || is_letter(rest[0]) || (rest[0] == '\\' && is_in_annotation_)) {
      put(is_number ? TokenKind::number : TokenKind::word, word_length(rest, is_number));
    } else if (const std::size_t length = quoted_length(rest); length > 0) {
      put(rest[0] == '"' ? TokenKind::string : TokenKind::character, length);
    } else {
      put(TokenKind::mark, mark_length(rest));
    }
  }

  /// A number takes in all that could belong to one, as `1e+5` and `0x1e+5` do.
  static std::size_t word_length(std::string_view rest, bool is_number) {
    std::size_t length = 1;
    for (; length < rest.size(); ++length) {
      const char c = rest[length];
      const bool is_exponent_sign =
          (c == '+' || c == '-') &&
          std::string_view("eEpP").find(rest[length - 1]) != std::string_view::npos;
      if (!is_letter(c) && !is_digit(c) && !(is_number && (c == '.' || is_exponent_sign))) break;
    }
    return length;
  }

  static std::size_t quoted_length(std::string_view rest) {
    if (rest[0] != '"' && rest[0] != '\'') return 0;
    for (std::size_t i = 1; i < rest.size() && rest[i] != '\n'; i += rest[i] == '\\' ? 2U : 1U) {
      if (rest[i] == rest[0]) return i + 1;
    }
    return 0;
  }

  [[nodiscard]] std::size_t mark_length(std::string_view rest) const {
    if (is_in_annotation_ && rest.starts_with("==>")) return 3;
    for (const std::string_view mark :
         {"<<=", ">>=", "...", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=",
          "&&",  "||",  "+=",  "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##"}) {
      if (rest.starts_with(mark)) return mark.size();
    }
    std::size_t length = 1;
    while (length < rest.size() && (static_cast<unsigned char>(rest[length]) & 0xC0U) == 0x80U)
      ++length;
    return length;
  }

  void put(TokenKind kind, std::size_t length) {
    tokens_.push_back({kind, text_.substr(at_, length), offsets_[at_],
                       std::exchange(starts_line_, false), std::exchange(follows_blank_, false)});
    at_ += length;
  }

  std::string text_;
  std::vector<std::size_t> offsets_;  // In the source, of each character of `text_`.
  std::size_t at_ = 0;
  bool starts_line_ = true;
  bool follows_blank_ = false;
  bool is_in_annotation_ = false;
  Tokens tokens_;
};

}  // namespace

bool Token::is_any(std::initializer_list<std::string_view> spellings) const {
  return std::ranges::any_of(spellings, [&](std::string_view spelling) { return is(spelling); });
}

void refuse(const Token& at, std::string message) { throw Refusal{at.offset, std::move(message)}; }

Tokens lex(std::string_view text) { return Lexer(text).lex(); }

std::size_t partner_of(TokenSpan tokens, std::size_t open) {
  std::size_t depth = 0;
  for (std::size_t i = open; i < tokens.size(); ++i) {
    if (tokens[i].is_any({"(", "[", "{"})) ++depth;
    if (tokens[i].is_any({")", "]", "}"}) && --depth == 0) return i;
  }
  return tokens.size();
}

}  // namespace imp::c
