#include "src/syntax/read/parse_command.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "src/syntax/read/indentation.hpp"
#include "src/syntax/read/parse_annotation.hpp"
#include "src/syntax/read/parse_declaration.hpp"
#include "src/syntax/read/unsupported.hpp"

namespace imp {
namespace {

bool opens_group(const Token& token) {
  return token.kind == Tok::open_paren || token.kind == Tok::open_brace || token.kind == Tok::begin;
}

class CommandParser {
 public:
  CommandParser(Reading reading, const Source& source, const Lexed& lexed, const Grammar& grammar)
      : reading_(reading),
        in_(source, lexed),
        terms_(in_, grammar),
        annotations_(in_, terms_),
        declarations_(in_, terms_),
        indentation_(reading) {}

  Parse parse() {
    while (in_.accept(Tok::predicate)) {
      terms_.predicate_definition();
      in_.expect(Tok::semicolon, "';' after the predicate");
    }
    skip_definition_head();
    const bool is_quoted = in_.accept(Tok::open_quote);
    Program& program = in_.program();
    if (annotations_.at_annotation()) program.set_pre(annotations_.annotation());
    Sequence top;
    statements(top);
    if (top.ends_in_annotation) {
      program.set_post(Com(top.parts.back()).assertion());
      top.parts.pop_back();
    }
    if (top.parts.empty() && program.declared == VarSet()) in_.expected("a statement");
    if (is_quoted) in_.expect(Tok::close_quote, "';' or '}>'");
    if (in_.peek(1).kind == Tok::end_of_file) in_.accept(Tok::period);
    if (!in_.at(Tok::end_of_file)) in_.expected("';' or the end of the file");
    annotations_.finish();
    program.set_body(in_.tree().sequence(top.parts));
    return {std::move(program), indentation_.doubt()};
  }

 private:
  struct Sequence {
    std::vector<Term> parts;
    bool ends_in_annotation = false;
  };

  /// `Definition fact : com :=` in Coq, and `def fact : Cmd :=` in Lean.
  void skip_definition_head() {
    constexpr std::array<std::string_view, 4> kHeads = {"Definition", "Example", "def", "example"};
    if (std::ranges::count(kHeads, in_.text(in_.peek())) == 0) return;
    std::size_t length = 1;
    if (in_.peek(length).is_word()) ++length;
    if (in_.peek(length).kind == Tok::colon && in_.peek(length + 1).is_word()) length += 2;
    if (length == 1 || in_.peek(length).kind != Tok::becomes) return;
    for (std::size_t i = 0; i <= length; ++i) in_.take();
  }

  /// Takes what ends a statement, and says whether another may follow.
  bool separator() {
    const Token& last = in_.previous();
    const bool is_closed =
        last.kind == Tok::close_brace || (&last == last_closer_ && in_.peek().starts_line);
    if (!in_.at(Tok::semicolon)) return is_closed || annotations_.at_annotation();
    while (in_.at(Tok::semicolon)) in_.take();
    return true;
  }

  /// `opener` is given where a keyword closes its body.
  void statements(Sequence& into, const Token* opener = nullptr) {
    Indentation::Block block = Indentation::block_at(in_.peek(), opener);
    while (!in_.peek().ends_block()) {
      into.ends_in_annotation = annotations_.at_annotation();
      if (into.ends_in_annotation) {
        into.parts.push_back(annotations_.assertion());
      } else {
        indentation_.begin_statement(block, in_.peek());
        statement(into.parts);
      }
      if (!separator() && !into.ends_in_annotation) break;
    }
  }

  void statement(std::vector<Term>& into) {
    const Token& first = in_.peek();
    if (first.kind == Tok::int_) {
      declarations_.declaration(into);
    } else if (first.kind == Tok::variables) {
      environment(into);
    } else if (opens_group(first)) {
      into.push_back(group());
    } else {
      into.push_back(in_.located(command(), first));
    }
  }

  Term command() {
    switch (in_.peek().kind) {
      case Tok::skip: in_.take(); return in_.tree().skip();
      case Tok::assert_: in_.take(); return in_.tree().make(Op::assert_, terms_.assertion());
      case Tok::assume: in_.take(); return in_.tree().assume(terms_.assertion());
      case Tok::print: in_.take(); return in_.tree().make(Op::print, terms_.expression());
      case Tok::if_: return conditional();
      case Tok::while_: return loop();
      case Tok::name: return assignment();
      case Tok::do_:
        Cursor::fail(in_.peek(), "expected a statement; 'do ... while' loops are not supported");
      default: refuse_dashes_before_word(in_); in_.expected("a statement");
    }
  }

  Term assignment() {
    const Token& target = in_.peek();
    const Var x = in_.program().names.intern(in_.name("a variable"));
    if (!in_.accept_becomes()) {
      refuse_statement(in_, target);
      in_.expected("':='");
    }
    const Token& value = in_.peek();
    if (value.kind == Tok::open_square) refuse_suffix(in_, target);
    const Token& next = in_.peek(1);
    const bool is_argument =
        (next.kind == Tok::name || next.kind == Tok::int_) && !next.starts_line;
    if (next.kind == Tok::open_paren || is_argument) {
      refuse_feature(in_, value);
    }
    return in_.tree().assign(x, terms_.expression());
  }

  /// `variables x 0 y 1 in c end`
  void environment(std::vector<Term>& into) {
    const Cursor::Nesting nesting(in_);
    declarations_.environment(into);
    Sequence inside;
    statements(inside);
    in_.expect(Tok::end, "';' or 'end'");
    indentation_.seal();
    into.insert(into.end(), inside.parts.begin(), inside.parts.end());
  }

  Term group() {
    const Cursor::Nesting nesting(in_);
    const Token& opener = in_.take();
    const DeclarationParser::Scope scope(declarations_, opener);
    Sequence inside;
    statements(inside);
    if (&in_.previous() == &opener && opener.kind == Tok::open_paren) in_.expected("a statement");
    Tok closer = Tok::end;
    std::string_view spelled = "end";
    if (opener.kind != Tok::begin) {
      closer = opener.kind == Tok::open_paren ? Tok::close_paren : Tok::close_brace;
      spelled = opener.kind == Tok::open_paren ? ")" : "}";
    }
    if (!in_.accept(closer)) {
      in_.expected(fmt::format("';', or '{}' to close the '{}' on line {}", spelled,
                               in_.text(opener), opener.line));
    }
    if (closer == Tok::end) last_closer_ = &in_.previous();
    indentation_.seal();
    if (inside.parts.empty()) return in_.located(in_.tree().skip(), opener);
    return in_.tree().sequence(inside.parts);
  }

  /// Takes `then` or `do`. C leaves it out, after a bracketed test or before a brace.
  Body body_after(Tok keyword, Body usual) {
    if (in_.accept(keyword)) return usual;
    const bool is_c_like = in_.at(Tok::open_brace) || in_.previous().kind == Tok::close_paren;
    if (!is_c_like || in_.peek().ends_block())
      in_.expected(keyword == Tok::then ? "'then'" : "'do'");
    return Body::open;
  }

  Term body(Body kind, const Token& opener) {
    const DeclarationParser::Scope scope(declarations_, opener);
    indentation_.seal();
    return kind == Body::closed ? closed_body(opener) : open_body(opener);
  }

  Term closed_body(const Token& opener) {
    if (in_.peek().ends_block()) in_.expected("a statement");
    Sequence inside;
    if (annotations_.at_braced_assignment(Body::closed)) {
      inside.parts.push_back(group());
      separator();
    }
    statements(inside, &opener);
    return in_.tree().sequence(inside.parts);
  }

  Term open_body(const Token& opener) {
    std::vector<Term> parts;
    while (annotations_.at_annotation() && !annotations_.at_braced_assignment(Body::open)) {
      parts.push_back(annotations_.assertion());
    }
    const Token& before = in_.previous();
    const Token& first = in_.peek();
    if (parts.empty() || !(first.ends_block() || first.kind == Tok::semicolon)) {
      statement(parts);
      // A bracket on a line of its own may be just the first statement of a longer body.
      const bool ends_itself =
          first.kind == Tok::open_paren ? !first.starts_line : opens_group(first);
      const bool is_else_if =
          before.kind == Tok::else_ && first.kind == Tok::if_ && !first.starts_line;
      if (!ends_itself && !is_else_if) indentation_.leave_open(opener, first);
    }
    return in_.tree().sequence(parts);
  }

  void close(const Token& opener, const Token& body) {
    const bool is_loop = opener.kind == Tok::while_;
    if (!in_.at(Tok::end) && !in_.at(is_loop ? Tok::end_while : Tok::end_if)) {
      in_.expected(fmt::format("';', or '{}' to close the {} on line {}", is_loop ? "done" : "end",
                               noun(opener), opener.line));
    }
    const bool is_repeated =
        in_.at(Tok::end) && in_.peek(1).kind == opener.kind && !in_.peek(1).starts_line;
    if (is_repeated) in_.take();  // `end if`, `end while`
    last_closer_ = &in_.take();
    indentation_.close(opener, body, *last_closer_);
  }

  [[nodiscard]] bool at_chained_if() const {
    if (in_.at(Tok::else_if)) return true;
    return reading_.else_if == ElseIf::chains && in_.at(Tok::else_) &&
           in_.peek(1).kind == Tok::if_ && !in_.peek(1).starts_line;
  }

  Term conditional() {
    const Cursor::Nesting nesting(in_);
    const Token& opener = in_.take();
    const Term guard = terms_.test();
    const Body kind = body_after(Tok::then, reading_.if_body);
    const Token* last_body = &in_.peek();
    const Term yes = body(kind, opener);
    const Tok after = in_.peek(1).kind;
    if (in_.at(Tok::semicolon) && (after == Tok::else_ || after == Tok::else_if)) in_.take();
    if (at_chained_if()) {
      in_.accept(Tok::else_);
      const Token& first = in_.peek();
      const Term rest = in_.located(conditional(), first);
      return in_.tree().if_(guard, yes, rest);
    }
    const Token* else_keyword = in_.at(Tok::else_) ? &in_.take() : nullptr;
    if (else_keyword != nullptr) last_body = &in_.peek();
    const Term no = else_keyword != nullptr ? body(kind, opener) : in_.tree().skip();
    if (kind == Body::closed) {
      close(opener, *last_body);
    } else {
      indentation_.end_open_if(opener, else_keyword);
    }
    return in_.tree().if_(guard, yes, no);
  }

  Term loop() {
    const Cursor::Nesting nesting(in_);
    const Token& opener = in_.take();
    const Term guard = terms_.test();
    auto [invariant, variant] = annotations_.clauses();
    const Body kind = body_after(Tok::do_, reading_.while_body);
    if (!invariant) invariant = annotations_.leading_invariant(guard, kind);
    const Token& first = in_.peek();
    const Term repeated = body(kind, opener);
    if (kind == Body::closed) close(opener, first);
    return in_.tree().while_(guard, repeated, invariant, variant);
  }

  Reading reading_;
  Cursor in_;
  ExpressionParser terms_;
  AnnotationParser annotations_;
  DeclarationParser declarations_;
  Indentation indentation_;
  const Token* last_closer_ = nullptr;  // A keyword, after which a new line needs no `;`.
};

}  // namespace

Parse parse_as(Reading reading, const Source& source, const Lexed& lexed, const Grammar& grammar) {
  return CommandParser(reading, source, lexed, grammar).parse();
}

}  // namespace imp
