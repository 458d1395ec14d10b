#include "src/syntax/read/lexer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <memory>
#include <utility>

#include <fmt/format.h>
#include <utf8proc.h>

#include "src/support/text.hpp"
#include "src/syntax/read/spellings.hpp"

namespace imp {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_ascii(char c) { return static_cast<unsigned char>(c) < 128; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

utf8proc_category_t category(char32_t c) { return utf8proc_category(utf8proc_int32_t(c)); }

bool is_letter(char32_t c) {
  return category(c) >= UTF8PROC_CATEGORY_LU && category(c) <= UTF8PROC_CATEGORY_LO;
}

/// Accents, digits, subscripts and primes. A superscript would be misread: `x²` is no name.
bool continues_name(char32_t c) {
  return (category(c) >= UTF8PROC_CATEGORY_MN && category(c) <= UTF8PROC_CATEGORY_ND) ||
         (c >= U'₀' && c <= U'₉') || c == U'′' || c == U'’';
}

bool is_blank(char32_t c) {
  return category(c) == UTF8PROC_CATEGORY_ZS || c == 0x200B || c == 0x2060 || c == 0xFEFF;
}

/// What other languages write with `c`, if IMP lacks it.
std::string_view feature_of_character(char32_t c) {
  const auto among = [&](std::u32string_view all) {
    return all.find(c) != std::u32string_view::npos;
  };
  if (among(U"^²³")) return "powers";
  if (among(U"∀∃")) return "quantifiers";
  return among(U"?") ? "conditional expressions" : "";
}

/// The quotation mark that closes a string which `text` begins; empty if it begins none.
std::string_view closing_quote(std::string_view text) {
  if (text.starts_with('"') || text.starts_with('\'')) return text.substr(0, 1);
  if (text.starts_with("“")) return "”";
  return text.starts_with("‘") ? "’" : "";
}

/// Whether a name that comes after `before` can only begin a statement.
bool begins_statement(const Token& before, const Token& name) {
  constexpr std::array kAlways = {Tok::semicolon,   Tok::then,        Tok::else_,
                                  Tok::do_,         Tok::begin,       Tok::close_paren,
                                  Tok::close_brace, Tok::close_square};
  constexpr std::array kAtLineEnd = {Tok::name, Tok::number, Tok::string, Tok::step,
                                     Tok::skip, Tok::true_,  Tok::false_};
  return std::ranges::count(kAlways, before.kind) > 0 ||
         (name.starts_line &&
          (before.is_closing_keyword() || std::ranges::count(kAtLineEnd, before.kind) > 0));
}

class Scanner {
 public:
  Scanner(const Lexer& lexer, const Source& source) : lexer_(lexer), source_(source) {}

  Lexed scan() {
    while (at_ < source_.text.size()) {
      if (!blank() && !decrement() && !comment()) token();
    }
    // Just past the last token, which is where something is missing.
    Token last = out_.tokens.empty() ? Token{} : out_.tokens.back();
    last.offset += std::exchange(last.length, 0);
    static_cast<Meaning&>(last) = {};
    out_.tokens.push_back(last);
    return std::move(out_);
  }

 private:
  [[nodiscard]] std::string_view rest() const { return std::string_view(source_.text).substr(at_); }

  void advance(std::size_t length) {
    for (const char c : rest().substr(0, length)) {
      if (c == '\n') {
        ++line_;
        column_ = 0;
      } else if (c == '\t') {
        column_ += 8 - (column_ % 8);
      } else if ((static_cast<unsigned char>(c) & 0xC0U) != 0x80) {
        ++column_;
      }
    }
    at_ += length;
  }

  [[nodiscard]] bool line_has_code() const {
    return !out_.tokens.empty() && out_.tokens.back().line == line_;
  }

  bool blank() {
    const char c = rest()[0];
    std::size_t length = c == ' ' || (c >= '\t' && c <= '\r') ? 1 : 0;
    if (!is_ascii(c) && is_blank(first_code_point(rest()).value)) {
      length = first_code_point(rest()).length;
    }
    advance(length);
    return length > 0;
  }

  /// `-- note` and a rule of dashes begin a comment; `a--3` is a subtraction.
  [[nodiscard]] bool at_dashes() const {
    if (!rest().starts_with("--")) return false;
    const std::string_view after =
        rest().substr(std::min(rest().find_first_not_of('-'), rest().size()));
    if (after.empty() || (is_ascii(after[0]) && after[0] <= ' ')) return true;
    return is_blank(first_code_point(after).value);
  }

  /// The `--` of `x--`, where it can be neither a comment nor two minus signs.
  bool decrement() {
    if (!rest().starts_with("--") || rest().starts_with("---") || !line_has_code()) return false;
    const std::vector<Token>& tokens = out_.tokens;
    const Token& last = tokens.back();
    if (!last.is_word()) return false;
    const std::string_view next =
        rest().substr(std::min(rest().find_first_not_of(" \t", 2), rest().size()));
    const bool lacks_operand =
        next.empty() || next.starts_with("- ") ||
        std::string_view("\n;,)}+*/%<>=!&|#").find(next[0]) != std::string_view::npos;
    const bool is_attached = last.offset + last.length == at_ || !at_dashes();
    const bool is_at_statement =
        last.kind == Tok::name &&
        (tokens.size() == 1 || begins_statement(tokens[tokens.size() - 2], last));
    if (is_at_statement ? next_line_assigns() : !(is_attached && lacks_operand)) return false;
    name_the_target();
    emit({Tok::step, Op::sub}, 2);
    return true;
  }

  /// Whether an assignment goes on there, so that the rest of this line is a comment inside it.
  [[nodiscard]] bool next_line_assigns() const {
    constexpr std::size_t kReach = 400;  // Keeps a long line of decrements linear.
    const std::string_view near = rest().substr(0, kReach);
    const std::string_view next = trimmed(near.substr(std::min(near.find('\n'), near.size())));
    return std::ranges::any_of(std::array{":=", "::=", "=", "<-", "←", "≔"},
                               [&](const char* symbol) { return next.starts_with(symbol); });
  }

  /// A dialect's keyword is a variable where it is assigned.
  void name_the_target() {
    if (!out_.tokens.empty() && out_.tokens.back().may_be_name)
      static_cast<Meaning&>(out_.tokens.back()) = {Tok::name};
  }

  /// Whether `symbol`, which is next, assigns the word before it.
  [[nodiscard]] bool assigns(const Spelling& symbol) const {
    if (symbol.kind == Tok::step)
      return line_has_code() && lexer_.word_length(rest().substr(2)) == 0;
    return symbol.kind == Tok::becomes || symbol.kind == Tok::update || symbol.text == "=" ||
           symbol.text == "/=" || rest().starts_with("<-");
  }

  [[nodiscard]] bool after_operand() const {
    if (out_.tokens.empty()) return false;
    const Token& last = out_.tokens.back();
    return last.is_word() || last.kind == Tok::number || last.kind == Tok::close_paren;
  }

  bool comment() {
    const char c = rest()[0];
    if (c != '/' && c != '#' && c != '-' && c != '(') return false;
    if (rest().starts_with("/*")) return block_comment("", "*/");
    const bool is_test = line_has_code() && (out_.tokens.back().kind == Tok::if_ ||
                                             out_.tokens.back().kind == Tok::while_);
    if (is_test && rest().starts_with("(*)")) return false;  // It is refused as nondeterminism.
    if (rest().starts_with("(*")) return block_comment("(*", "*)");
    // Lean's. After an operand, as in `a /-2`, it divides.
    if (rest().starts_with("/-") && !after_operand()) return block_comment("/-", "-/");
    if (c != '#' && !rest().starts_with("//") && !at_dashes()) return false;
    const std::string_view line = rest().substr(0, rest().find('\n'));
    keep(line.substr(c == '#' ? 1 : 2));
    advance(line.size());
    return true;
  }

  bool block_comment(std::string_view nested, std::string_view closer) {
    std::size_t end = 2;
    for (std::size_t depth = 1; depth > 0;) {
      if (end >= rest().size()) {
        throw SyntaxError(source_, at_,
                          fmt::format("this comment is never closed by '{}'", closer));
      }
      const std::string_view pair = rest().substr(end, 2);
      if (pair == nested) ++depth;
      if (pair == closer) --depth;
      end += pair == nested || pair == closer ? 2U : 1U;
    }
    for (const std::string_view line : split(rest().substr(2, end - 4), '\n')) {
      keep(" " + std::string(line));
    }
    advance(end);
    return true;
  }

  void keep(std::string_view text) {
    text = text.substr(0, text.find_last_not_of(" \t") + 1);
    out_.comments.push_back({std::uint32_t(at_), line_has_code(), std::string(text)});
  }

  void token() {
    if (is_digit(rest()[0])) {
      number();
    } else if (const std::size_t length = lexer_.word_length(rest()); length > 0) {
      emit(Lexer::keyword(rest().substr(0, length)).value_or(Meaning{Tok::name}), length);
    } else if (const std::string_view quote = closing_quote(rest()); !quote.empty()) {
      string(quote);
    } else {
      symbol();
    }
  }

  void string(std::string_view quote) {
    const std::string_view text = rest();
    std::size_t end = quote.size();
    while (end < text.size() && text[end] != '\n' && !text.substr(end).starts_with(quote)) {
      const bool is_escape = text[end] == '\\' && end + 1 < text.size() && text[end + 1] != '\n';
      end += is_escape ? 2U : 1U;
    }
    if (end == text.size() || text[end] == '\n')
      throw SyntaxError(source_, at_, "this string is not closed on its line");
    // The tree has no place for a string, so a printed program keeps it as a comment.
    keep(" " + std::string(text.substr(0, end + quote.size())));
    emit({Tok::string}, end + quote.size());
  }

  void number() {
    const std::size_t length = std::min(rest().find_first_not_of("0123456789"), rest().size());
    const std::string_view after = rest().substr(length);
    if (after.size() > 1 && after[0] == '.' && is_digit(after[1])) {
      throw SyntaxError(source_, at_, "fractions are not supported: IMP has integers only");
    }
    emit({Tok::number}, length);
  }

  void symbol() {
    const std::string_view text = rest();
    for (const Spelling& symbol : symbols()) {
      if (symbol.text[0] != text[0] || !text.starts_with(symbol.text)) continue;
      if (assigns(symbol)) name_the_target();
      out_.uses_becomes |= symbol.kind == Tok::becomes;
      emit({symbol.kind, symbol.op}, symbol.text.size());
      return;
    }
    const CodePoint c = first_code_point(text);
    if (c.value == '?' && !after_operand())
      throw SyntaxError(source_, at_, "found '?', but nondeterminism is not supported");
    if (const std::string_view feature = feature_of_character(c.value); !feature.empty()) {
      throw SyntaxError(source_, at_, fmt::format("{} are not supported", feature));
    }
    throw SyntaxError(source_, at_,
                      fmt::format("unexpected character '{}' (U+{:04X})",
                                  printable(text.substr(0, c.length)), std::uint32_t(c.value)));
  }

  void emit(Meaning meaning, std::size_t length) {
    const auto column = std::uint16_t(std::min<std::size_t>(column_, UINT16_MAX));
    const bool first = !line_has_code();
    out_.tokens.push_back({meaning, first, std::uint32_t(at_), std::uint32_t(length), line_, column,
                           first ? column : out_.tokens.back().line_indent});
    advance(length);
  }

  const Lexer& lexer_;
  const Source& source_;
  Lexed out_;
  std::size_t at_ = 0;
  std::uint32_t line_ = 1;
  std::size_t column_ = 0;
};

}  // namespace

Lexed Lexer::lex(const Source& source) const { return Scanner(*this, source).scan(); }

std::size_t Lexer::word_length(std::string_view text) const {
  std::size_t length = 0;
  while (length < text.size()) {
    const char c = text[length];
    if (is_ascii(c)) {
      if (!is_letter(c) && (length == 0 || (!is_digit(c) && c != '\''))) break;
      ++length;
    } else {
      const CodePoint wide = first_code_point(text.substr(length));
      if (wide.length == 0) break;
      if (!is_letter(wide.value) && (length == 0 || !continues_name(wide.value))) break;
      length += wide.length;
    }
  }
  return length;
}

std::optional<Meaning> Lexer::keyword(std::string_view word) {
  if (word.size() < 2 || word.size() > 9) return std::nullopt;
  const std::string lower = lower_case(word);
  for (const Spelling& known : canonical_words()) {
    if (known.text == lower) return Meaning{known.kind, known.op, word != lower};
  }
  for (const Spelling& known : dialect_words()) {
    if (known.text == lower) return Meaning{known.kind, known.op, true};
  }
  return std::nullopt;
}

bool is_name(std::string_view word) {
  const std::optional<Meaning> meaning = Lexer::keyword(word);
  return !word.empty() && Lexer().word_length(word) == word.size() &&
         (!meaning || meaning->may_be_name);
}

std::string normal_name(std::string_view word) {
  std::string name(word);
  if (std::ranges::all_of(name, is_ascii)) return name;
  for (const std::string_view prime : {"′", "’"}) {
    for (std::size_t at = 0; (at = name.find(prime, at)) != std::string::npos;) {
      name.replace(at, prime.size(), "'");
    }
  }
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> composed(
      utf8proc_NFC(std::bit_cast<const utf8proc_uint8_t*>(name.c_str())), std::free);
  return composed ? std::bit_cast<const char*>(composed.get()) : name;
}

}  // namespace imp
