#include "src/syntax/read/cursor.hpp"

#include <utility>

#include <fmt/format.h>

#include "src/support/text.hpp"

namespace imp {

std::string_view Cursor::text_after(const Token& token) const {
  const std::string_view all = source_.text;
  return all.substr(
      std::min(all.find_first_not_of(" \t", token.offset + token.length), all.size()));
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

void Cursor::expected(std::string_view what) const {
  const std::string found =
      at(Tok::end_of_file) ? "the end of the file" : "'" + abbreviated(text(peek()), 40) + "'";
  fail(peek(), fmt::format("expected {}, found {}", what, found));
}

void Cursor::fail(const Token& token, std::string message) {
  throw Mismatch{token.offset, std::move(message)};
}

void Cursor::within_limit(std::size_t count, std::size_t limit, std::string_view what) const {
  if (count <= limit) return;
  throw Mismatch{.offset = peek().offset,
                 .message = fmt::format("more than the limit of {} {}", limit, what),
                 .is_past_limit = true};
}

Term Cursor::located(Term t, const Token& first) {
  program_.spans.resize(program_.tree.size());
  program_.spans[index(t.id())] = {first.offset, previous().offset + previous().length, first.line};
  return t;
}

}  // namespace imp
