#include "src/syntax/read/indentation.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace imp {
namespace {

bool is_indented_under(const Token& token, const Token& opener) {
  return token.starts_line && token.column > opener.line_indent;
}

}  // namespace

std::string_view noun(const Token& opener) { return opener.opens_loop() ? "loop" : "conditional"; }

Indentation::Block Indentation::block_at(const Token& first, const Token* opener) {
  if (opener == nullptr) return {first.column, nullptr};
  // What follows `else if ... end` must be indented to count as part of the `else`.
  const bool is_else_if = first.kind == Tok::if_ && !opener->opens_loop() && !first.starts_line;
  return {first.column, is_else_if || is_indented_under(first, *opener) ? opener : nullptr};
}

void Indentation::begin_statement(Block& block, const Token& first) {
  if (unsealed_) check_not_inside(*unsealed_, block, first);
  check_flush_body(first);
  seal();
  if (!first.starts_line) return;
  block.margin = first.column;
  const Token* opener = block.indented_under;
  // Where every construct has a closer, the closers leave no doubt.
  if (closes_everything_ || opener == nullptr || is_indented_under(first, *opener)) return;
  note(first, fmt::format("line {} is indented as if the {} on line {} had ended, but that is "
                          "closed only later",
                          first.line, noun(*opener), opener->line));
}

void Indentation::check_not_inside(const Unsealed& before, const Block& block, const Token& first) {
  const Token& opener = *before.opener;
  const bool is_inside = first.line_indent > std::max(block.margin, opener.line_indent) ||
                         first.line_indent >= before.body_column;
  if (first.line == opener.line || !is_inside) return;
  const std::string effect =
      before.closer != nullptr
          ? fmt::format("is closed on line {}, unless a closing keyword is missing",
                        before.closer->line)
          : fmt::format("is never closed by '{}' or a bracket, and so ends after one statement",
                        opener.opens_loop() ? "done" : "end");
  note(first, fmt::format("line {} is indented as part of the {} on line {}, which {}", first.line,
                          noun(opener), opener.line, effect));
}

void Indentation::check_flush_body(const Token& next) {
  constexpr std::size_t kMostWarnings = 10;
  const Token* opener = flush_opener_;
  if (opener == nullptr || next.line_indent < opener->line_indent ||
      warnings_.size() == kMostWarnings)
    return;
  warnings_.push_back(
      {next.offset,
       fmt::format("this is not part of the {} on line {}, which is never closed by '{}' or a "
                   "bracket, and so ends after one statement; close it, or indent its body",
                   noun(*opener), opener->line, opener->opens_loop() ? "done" : "end")});
}

void Indentation::seal() {
  flush_opener_ = nullptr;
  unsealed_.reset();
  outdented_else_ = nullptr;
}

void Indentation::unseal(const Token& opener, const Token& body, const Token* closer) {
  std::uint16_t column = unsealed_ ? unsealed_->body_column : std::uint16_t{UINT16_MAX};
  if (is_indented_under(body, opener)) column = std::min(column, body.column);
  unsealed_ = {&opener, closer, column};
}

void Indentation::leave_open(const Token& opener, const Token& body) {
  unseal(opener, body, nullptr);
  if (body.starts_line && !is_indented_under(body, opener)) flush_opener_ = &opener;
  last_open_ = &opener;
}

void Indentation::close(const Token& opener, const Token& body, const Token& closer) {
  seal();
  // `done` and `fi` say what they close. `end` may have been meant for something else.
  if (closes_everything_ || closer.kind != Tok::end) return;
  check_closer(opener, closer);
  unseal(opener, body, &closer);
}

void Indentation::check_closer(const Token& opener, const Token& closer) {
  const Token* inner = last_open_;
  if (inner == nullptr || inner->line <= opener.line || inner->line_indent <= opener.line_indent)
    return;
  if (closer.line != inner->line && !(closer.starts_line && closer.column == inner->line_indent))
    return;
  note(closer, fmt::format("this 'end' closes the {} on line {}, but stands where that of the {} "
                           "on line {} would",
                           noun(opener), opener.line, noun(*inner), inner->line));
}

void Indentation::end_open_if(const Token& opener, const Token* else_keyword) {
  last_open_ = &opener;
  if (else_keyword != nullptr) {
    if (else_keyword->starts_line && else_keyword->column < opener.column)
      outdented_else_ = else_keyword;
    return;
  }
  if (outdented_else_ == nullptr || outdented_else_->column > opener.column) return;
  note(*outdented_else_, fmt::format("this 'else' belongs to the nearest 'if', but is indented as "
                                     "if it were for the outer one on line {}",
                                     opener.line));
}

void Indentation::note(const Token& token, std::string message) {
  if (!doubt_) doubt_ = Mismatch{token.offset, std::move(message)};
}

}  // namespace imp
