#include "src/syntax/read/cursor.hpp"

#include <array>
#include <utility>

#include <fmt/format.h>

#include "src/support/text.hpp"
#include "src/syntax/read/slips.hpp"

namespace imp {

std::string_view Cursor::text_after(const Token& token) const {
  const std::string_view all = source_.text;
  return all.substr(
      std::min(all.find_first_not_of(" \t", token.offset + token.length), all.size()));
}

bool Cursor::at_word(std::string_view word, std::size_t ahead) const {
  const Token& token = peek(ahead);
  return token.length == word.size() && lower_case(text(token)) == word;
}

bool Cursor::accept_word(std::string_view word) {
  if (!at_word(word)) return false;
  take();
  return true;
}

bool Cursor::at_assigner(std::size_t ahead) const {
  const Token& token = peek(ahead);
  if (token.kind == Tok::step) return !token.starts_line;
  return token.kind == Tok::becomes || token.kind == Tok::update || text(token) == "=" ||
         text(token) == "/=" || whole_text().substr(token.offset).starts_with("<-");
}

bool Cursor::at_decrement() const {
  if (!whole_text().substr(peek().offset).starts_with("--") || !peek(1).touches(peek(2)) ||
      !peek(2).is_word())
    return false;
  const Token& after = peek(3);
  constexpr std::array kPunctuation = {Tok::semicolon, Tok::comma, Tok::close_paren,
                                       Tok::close_brace};
  if (!after.starts_line && std::ranges::count(kPunctuation, after.kind) > 0) return true;
  return after.ends_statement() && program_.names.find(normal_name(text(peek(2))));
}

std::size_t Cursor::closing_paren(std::size_t ahead) const {
  for (std::size_t depth = 0; peek(ahead).kind != Tok::end_of_file; ++ahead) {
    if (peek(ahead).kind == Tok::open_paren) ++depth;
    if (peek(ahead).kind == Tok::close_paren && --depth == 0) break;
  }
  return ahead;
}

bool Cursor::has_word(const std::string& name) {
  if (words_.size() == 0) {
    for (const Token& token : lexed_.tokens) {
      if (token.is_word()) words_.intern(normal_name(text(token)));
    }
  }
  return words_.find(name).has_value();
}

bool Cursor::accept_becomes() {
  if (text(peek()) == "=") {
    assigns_with_equals_ = true;
  } else if (text(peek()) == "<" && text(peek(1)) == "-" && peek().touches(peek(1))) {
    take();
  } else if (!at(Tok::becomes)) {
    return false;
  }
  take();
  return true;
}

std::string Cursor::name(std::string_view what) {
  if (!peek().is_word()) expected(what);
  return normal_name(text(take()));
}

std::string Cursor::complaint(std::string_view what) const {
  if (at(Tok::end_of_file)) return fmt::format("expected {}, found the end of the file", what);
  const std::string found = abbreviated(text(peek()), 40);
  std::string message = fmt::format("expected {}, found '{}'", what, found);
  if (!at(Tok::name) || at_assigner(1)) return message;
  const std::string_view keyword = program_.names.find(found) ? "" : intended_keyword(found);
  if (!keyword.empty()) return fmt::format("{}; did you mean '{}'?", message, keyword);
  const bool is_juxtaposed = previous().kind == Tok::number && !peek().starts_line;
  return is_juxtaposed ? message + "; is an operator such as '*' missing?" : message;
}

void Cursor::expected(std::string_view what) const { fail(peek(), complaint(what)); }

void Cursor::missing(std::string_view what) const {
  if (!peek().starts_line || at_ == 0) expected(what);
  std::string message = complaint(what);
  if (text_after(previous()).starts_with("//")) message += " ('//' begins a comment; '/' divides)";
  throw Mismatch{previous().offset + previous().length, std::move(message)};
}

void Cursor::fail(const Token& token, std::string message) {
  throw Mismatch{token.offset, std::move(message)};
}

void Cursor::within_limit(std::size_t count, std::size_t limit, std::string_view what) const {
  if (count <= limit) return;
  throw Mismatch{.offset = peek().offset,
                 .message = fmt::format("more than the limit of {} {}", limit, what),
                 .kind = Mismatch::Kind::past_limit};
}

Term Cursor::located(Term t, const Token& first) {
  program_.spans.resize(program_.tree.size());
  program_.spans[index(t.id())] = {first.offset, previous().offset + previous().length, first.line};
  return t;
}

}  // namespace imp
