#include "src/syntax/read/parse_simple.hpp"

#include <string_view>
#include <utility>

#include "src/support/text.hpp"
#include "src/syntax/read/unsupported.hpp"

namespace imp {
namespace {

/// What a string shows. It is one line, so an escaped line end or tab is a blank.
std::string caption_of(std::string_view literal) {
  const std::size_t quote = first_code_point(literal).length;
  literal = literal.substr(quote, literal.size() - (2 * quote));
  std::string text;
  for (; !literal.empty(); literal.remove_prefix(1)) {
    const bool is_escape = literal.size() > 1 && take_prefix(literal, "\\");
    text += is_escape && (literal[0] == 'n' || literal[0] == 't') ? ' ' : literal[0];
  }
  return std::string(trimmed(text));
}

}  // namespace

bool SimpleParser::at_assignment() const {
  return in_.at(Tok::name) || in_.at(Tok::step) || in_.at_decrement();
}

Var SimpleParser::target() { return in_.program().names.intern(in_.name("a variable")); }

Term SimpleParser::updated(Var x, Op op, Term e, const Token& first) {
  const Term old = in_.located(in_.tree().var(x), first);
  return in_.located(in_.tree().assign(x, in_.located(in_.tree().make(op, old, e), first)), first);
}

Term SimpleParser::assignment() {
  const Token& first = in_.peek();
  if (!first.is_word()) {
    if (!in_.accept(Tok::step)) {  // Two minus signs.
      in_.take();
      in_.take();
    }
    const Var x = target();
    return updated(x, first.op, in_.tree().num(1), first);
  }
  if (!in_.at_assigner(1)) {
    in_.take();
    refuse_statement(in_, first);
    in_.missing("':='");
  }
  const Var x = target();
  if (in_.accept_becomes()) return in_.located(in_.tree().assign(x, terms_.value()), first);
  const Token& symbol = in_.take();
  if (symbol.kind == Tok::step) return updated(x, symbol.op, in_.tree().num(1), first);
  // In a test, `/=` means "differs".
  return updated(x, symbol.is(Op::ne) ? Op::div : symbol.op, terms_.value(), first);
}

bool SimpleParser::at_argument_list() const {
  return in_.at(Tok::open_paren) && in_.peek(in_.closing_paren(0) + 1).kind != Tok::binary;
}

void SimpleParser::print(std::vector<Term>& into) {
  const Token& keyword = in_.take();
  // With a blank, `print (a + b) // 2` may divide.
  const bool may_divide = !keyword.touches(in_.peek()) && at_argument_list() &&
                          in_.text_after(in_.peek(in_.closing_paren(0))).starts_with("//");
  const bool is_bracketed = at_argument_list() && in_.accept(Tok::open_paren);
  std::vector<std::string> strings;
  const auto add = [&](Term c) {
    if (!strings.empty()) captions_[c.id()] = joined(std::exchange(strings, {}), " ");
    into.push_back(in_.located(c, keyword));
  };
  bool has_value = false;
  for (bool more = !is_bracketed || !in_.at(Tok::close_paren); more;
       more = in_.accept(Tok::comma)) {
    if (in_.at(Tok::string) && in_.peek(1).kind != Tok::binary) {
      strings.push_back(caption_of(in_.text(in_.take())));
    } else {
      add(in_.tree().make(Op::print, terms_.expression()));
      refuse_grouped_digits(in_);
      has_value = true;
    }
  }
  if (is_bracketed) in_.expect(Tok::close_paren, "',' or ')'");
  if (may_divide) terms_.note_trailing_comment();
  if (!strings.empty() || !has_value) add(in_.tree().skip());
}

}  // namespace imp
