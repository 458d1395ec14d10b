#include "src/syntax/read/parse_frame.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "src/support/text.hpp"

namespace imp {
namespace {

[[noreturn]] void refuse_misplaced(const Cursor& in, const Token& word,
                                   Mismatch::Kind kind = Mismatch::Kind::final) {
  const std::string lower = lower_case(in.text(word));
  std::string message = "'return' is supported only as a program's last statement; jumps are not";
  if (lower == "pre")
    message = "'Pre' belongs at the start of a program; elsewhere, write 'assume'";
  if (lower == "post")
    message = "'Post' belongs at the start or the end of a program; elsewhere, write 'assert'";
  throw Mismatch{word.offset, message, kind};
}

}  // namespace

void FrameParser::preamble() {
  while (in_.accept(Tok::predicate)) {
    terms_.predicate_definition();
    if (!in_.accept(Tok::semicolon) && !in_.peek().starts_line)
      in_.missing("';' after the predicate");
  }
  skip_definition_head();
}

void FrameParser::skip_definition_head() {
  constexpr std::array<std::string_view, 4> kHeads = {"Definition", "Example", "def", "example"};
  if (std::ranges::count(kHeads, in_.text(in_.peek())) == 0) return;
  std::size_t length = 1;
  if (in_.peek(length).is_word()) ++length;
  if (in_.peek(length).kind == Tok::colon && in_.peek(length + 1).is_word()) length += 2;
  if (length == 1 || in_.peek(length).kind != Tok::becomes) return;
  for (std::size_t i = 0; i <= length; ++i) in_.take();
}

bool FrameParser::at_main() const {
  const std::size_t name = in_.at(Tok::int_) || in_.at_word("void") ? 1 : 0;
  return !is_in_main_ && in_.peek(name + 1).kind == Tok::open_paren && in_.at_word("main", name);
}

const Token& FrameParser::main_head() {
  while (!in_.at(Tok::open_paren)) in_.take();
  for (std::size_t rest = in_.closing_paren(0) + 1; rest > 0; --rest) in_.take();
  in_.expect(Tok::open_brace, "'{'");
  is_in_main_ = true;
  return in_.previous();
}

bool FrameParser::statement(std::vector<Term>& into, const Token* opener) {
  const Token& first = in_.peek();
  const bool is_pre = annotations_.at_call("pre");
  const bool is_post = annotations_.at_call("post");
  if (!is_pre && !is_post && (!in_.at_word("return") || in_.at_assigner(1))) return false;
  // Under another reading, the body may have ended.
  if (opener != nullptr) refuse_misplaced(in_, first, Mismatch::Kind::ordinary);
  if (is_pre) {
    if (has_begun_) refuse_misplaced(in_, first);
    const Term p = annotations_.call();
    // After `int x = 0`, it speaks of that value and not of the store at the start.
    if (has_initial_values_) {
      into.push_back(in_.located(in_.tree().assume(p), first));
    } else {
      add_precondition(p);
    }
  } else if (is_post) {
    add_postcondition(annotations_.call());
    if (has_begun_ && ending_ == nullptr) ending_ = &first;
  } else {
    final_return(into);
  }
  return true;
}

void FrameParser::final_return(std::vector<Term>& into) {
  const Token& keyword = in_.take();
  if (ending_ != nullptr && in_.text(*ending_) == in_.text(keyword))
    refuse_misplaced(in_, *ending_);
  ending_ = &keyword;
  if (in_.peek().ends_statement()) return;
  const Term e = terms_.value();
  // C's `return 0` is an exit status, and no result.
  if (!is_in_main_ || !e.is(Op::num))
    into.push_back(in_.located(in_.tree().make(Op::print, e), keyword));
}

void FrameParser::after_command() {
  if (ending_ != nullptr) refuse_misplaced(in_, *ending_);
  has_begun_ = true;
}

void FrameParser::after_initial_value() {
  if (ending_ != nullptr) refuse_misplaced(in_, *ending_);
  has_initial_values_ = true;
}

void FrameParser::add_precondition(Term p) {
  in_.program().set_pre(annotations_.conjoin(in_.program().pre(), p));
}

void FrameParser::add_postcondition(Term q) {
  in_.program().set_post(annotations_.conjoin(in_.program().post(), q));
}

}  // namespace imp
