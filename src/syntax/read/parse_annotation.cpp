#include "src/syntax/read/parse_annotation.hpp"

#include <algorithm>
#include <array>

#include "src/core/walk.hpp"
#include "src/syntax/limits.hpp"

namespace imp {
namespace {

bool awaits_operand(const Token& token) {
  return token.kind == Tok::binary || token.kind == Tok::not_ || token.kind == Tok::open_paren ||
         token.kind == Tok::comma;
}

[[noreturn]] void refuse_braced_equation(const Token& brace) {
  Cursor::fail(
      brace,
      "ambiguous: these braces may hold an assertion or an assignment; write '==' or '!=' for "
      "the one, or end the other with ';'");
}

}  // namespace

bool AnnotationParser::at_annotation() const {
  constexpr std::array kInAssertions = {Tok::name,  Tok::number,     Tok::binary,
                                        Tok::not_,  Tok::true_,      Tok::false_,
                                        Tok::comma, Tok::open_paren, Tok::close_paren};
  if (in_.at(Tok::open_square)) return true;
  if (!in_.at(Tok::open_brace)) return false;
  if (in_.text_after(in_.peek()).starts_with("--") && in_.peek(4).kind == Tok::close_brace)
    return false;  // `{ --x }`
  const std::size_t start = in_.peek(1).kind == Tok::open_brace ? 2 : 1;
  std::size_t i = start;
  bool compares = false;
  for (; in_.peek(i).kind != Tok::close_brace; ++i) {
    const Token& token = in_.peek(i);
    compares |= token.kind == Tok::binary && is_comparison(token.op);
    if (std::ranges::count(kInAssertions, token.kind) > 0) continue;
    // A dialect's keyword belongs to a statement, unless it stands where a name would.
    const bool is_name = i > start
                             ? awaits_operand(in_.peek(i - 1))
                             : in_.peek(i + 1).kind == Tok::binary || terms_.is_predicate(token);
    if (!token.may_be_name || !is_name) return false;
  }
  if (in_.peek(start).kind == Tok::assume && in_.peek(start + 1).kind != Tok::binary) return false;
  // `{ print -x }` prints, and `{ print - x > 0 }` is about a variable of that name.
  return i > start && (compares || in_.peek(start).kind != Tok::print);
}

std::size_t AnnotationParser::braced_equation_length() const {
  if (!in_.at(Tok::open_brace) || !in_.peek(1).is_word() || !in_.at_assigner(2) ||
      in_.text(in_.peek(2)) == "<" || !at_annotation()) {
    return 0;
  }
  std::size_t i = 3;
  for (; in_.peek(i).kind != Tok::close_brace; ++i) {
    if (in_.peek(i).kind == Tok::binary && is_connective(in_.peek(i).op)) return 0;
  }
  return i + 1;
}

bool AnnotationParser::at_braced_assignment(Body kind) const {
  const std::size_t length = braced_equation_length();
  if (length == 0) return false;
  const Token& next = in_.peek(length);
  const bool is_alone = next.ends_block() || next.kind == Tok::semicolon;
  if (!in_.uses_becomes()) return is_alone || (kind == Body::open && next.kind != Tok::do_);
  const bool may_divide = in_.peek(2).is(Op::ne) && kind == Body::open && next.starts_line &&
                          next.column <= in_.peek().line_indent && next.kind != Tok::do_ &&
                          next.kind != Tok::open_brace && !in_.peek().starts_line;
  if (is_alone || may_divide) refuse_braced_equation(in_.peek());
  return false;
}

Term AnnotationParser::annotation() {
  if (first_equation_ == nullptr && braced_equation_length() > 0 && in_.peek(2).is(Op::eq))
    first_equation_ = &in_.peek();
  const bool is_square = in_.take().kind == Tok::open_square;
  const bool is_doubled = !is_square && in_.accept(Tok::open_brace);
  const Term p = terms_.assertion();
  in_.expect(is_square ? Tok::close_square : Tok::close_brace, is_square ? "']'" : "'}'");
  if (is_doubled) in_.expect(Tok::close_brace, "'}}'");
  in_.accept(Tok::entails);
  return p;
}

Term AnnotationParser::assertion() {
  const Token& first = in_.peek();
  const Term p = annotation();
  return in_.located(in_.tree().make(Op::assert_, p), first);
}

AnnotationParser::LoopClauses AnnotationParser::clauses() {
  LoopClauses found;
  while (in_.at(Tok::invariant) || in_.at(Tok::variant)) {
    const Token& keyword = in_.take();
    in_.accept(Tok::colon);
    const bool is_call = in_.at(Tok::open_paren) && keyword.touches(in_.peek());
    if (keyword.kind == Tok::variant) {
      if (found.variant) Cursor::fail(keyword, "a loop has one variant");
      found.variant = terms_.expression();
    } else {
      if (found.invariant && !is_call)
        Cursor::fail(keyword, "a loop has one invariant; join its parts with 'and'");
      found.invariant =
          conjoin(found.invariant, at_annotation() ? annotation() : terms_.assertion());
    }
    if (is_call) in_.accept(Tok::semicolon);
  }
  if (!found.invariant && at_annotation() && !at_braced_assignment(Body::open)) {
    found.invariant = annotation();
  }
  return found;
}

Term AnnotationParser::leading_invariant(Term guard, Body kind) {
  if (!at_annotation() || at_braced_assignment(kind)) return {};
  const bool is_decoration = in_.peek(1).kind == Tok::open_brace;
  const Term p = annotation();
  // Software Foundations decorates the start of a body with `{{ I /\ b }}`.
  return is_decoration && p.is(Op::and_) && same(p.right(), guard) ? p.left() : p;
}

bool AnnotationParser::at_call(std::string_view word) const {
  return in_.peek(1).kind == Tok::open_paren && in_.at_word(word);
}

Term AnnotationParser::call() {
  in_.take();
  in_.take();
  const Term p = terms_.assertion();
  in_.expect(Tok::close_paren, "')'");
  return p;
}

Term AnnotationParser::conjoin(Term p, Term q) {
  if (!p || !q) return p ? p : q;
  in_.within_limit(++conjoined_, kMaxNesting, "conditions that are given in parts");
  const Term both = in_.tree().make(Op::and_, p, q);
  in_.program().spans.resize(in_.tree().size(), in_.program().span(p.id()));
  return both;
}

void AnnotationParser::finish() const {
  if (first_equation_ != nullptr && in_.assigns_with_equals())
    refuse_braced_equation(*first_equation_);
}

}  // namespace imp
