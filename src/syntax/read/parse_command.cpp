#include "src/syntax/read/parse_command.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/indentation.hpp"
#include "src/syntax/read/parse_annotation.hpp"
#include "src/syntax/read/parse_declaration.hpp"
#include "src/syntax/read/parse_for.hpp"
#include "src/syntax/read/parse_frame.hpp"
#include "src/syntax/read/parse_simple.hpp"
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
        simple_(in_, terms_),
        for_heads_(in_, terms_, simple_, declarations_),
        frame_(in_, terms_, annotations_),
        indentation_(reading) {}

  Parse parse() {
    frame_.preamble();
    const bool is_quoted = in_.accept(Tok::open_quote);
    Program& program = in_.program();
    if (annotations_.at_annotation()) frame_.add_precondition(annotations_.annotation());
    Sequence top;
    statements(top);
    const bool has_main = frame_.at_main();
    if (has_main) main_function(top);
    if (top.ends_in_annotation) {
      frame_.add_postcondition(Com(top.parts.back()).assertion());
      top.parts.pop_back();
    }
    if (top.parts.empty() && program.declared == VarSet() && !has_main) in_.expected("a statement");
    if (is_quoted) in_.expect(Tok::close_quote, "';' or '}>'");
    if (in_.peek(1).kind == Tok::end_of_file) in_.accept(Tok::period);
    if (!in_.at(Tok::end_of_file)) in_.expected("';' or the end of the file");
    annotations_.finish();
    program.set_body(in_.tree().sequence(top.parts));
    return {std::move(program), indentation_.doubt(), indentation_.warnings(),
            terms_.trailing_comments(), std::move(simple_.captions())};
  }

 private:
  struct Sequence {
    std::vector<Term> parts;
    bool ends_in_annotation = false;
  };

  /// Its statements join the program's, so that the tree is the same as without it.
  void main_function(Sequence& top) {
    const Token& brace = frame_.main_head();
    const DeclarationParser::Scope scope(declarations_, brace);
    indentation_.seal();
    if (top.parts.empty() && annotations_.at_annotation())
      frame_.add_precondition(annotations_.annotation());
    statements(top);
    close_group(brace);
    separator();
    if (!in_.peek().ends_block())
      Cursor::fail(in_.peek(), "nothing may follow 'main': other procedures are not supported");
  }

  /// Takes what ends a statement, and says whether another may follow.
  bool separator() {
    if (!in_.at(Tok::semicolon)) {
      return in_.previous().kind == Tok::close_brace || in_.peek().starts_line ||
             annotations_.at_annotation();
    }
    while (in_.at(Tok::semicolon)) in_.take();
    return true;
  }

  /// `opener` is given where a keyword closes its body.
  void statements(Sequence& into, const Token* opener = nullptr) {
    Indentation::Block block = Indentation::block_at(in_.peek(), opener);
    while (!in_.peek().ends_block() && !frame_.at_main()) {
      into.ends_in_annotation = annotations_.at_annotation();
      const bool needs_separator = !into.ends_in_annotation && !annotations_.at_invariant_call();
      if (into.ends_in_annotation) {
        into.parts.push_back(annotations_.assertion());
      } else {
        indentation_.begin_statement(block, in_.peek());
        statement(into.parts);
      }
      if (!separator() && needs_separator) break;
    }
    refuse_stray_invariant();
  }

  void statement(std::vector<Term>& into) {
    const Token& first = in_.peek();
    if (annotations_.at_invariant_call()) {
      invariant_call();
      return;
    }
    if (!first.opens_loop()) refuse_stray_invariant();
    if (opens_group(first)) {
      into.push_back(group());
      return;
    }
    unbegun_loop_ = nullptr;
    if (frame_.statement(into, innermost_)) return;
    const std::size_t before = into.size();
    if (first.kind == Tok::int_) {
      declarations_.declaration(into);
    } else if (first.kind == Tok::variables) {
      environment(into);
      return;
    } else if (first.kind == Tok::print) {
      simple_.print(into);
    } else if (first.kind == Tok::for_) {
      for_loop(into);
    } else {
      into.push_back(in_.located(command(), first));
    }
    if (first.kind != Tok::int_) {
      frame_.after_command();
    } else if (into.size() > before) {
      frame_.after_initial_value();
    }
  }

  Term command() {
    if (simple_.at_assignment()) return simple_.assignment();
    switch (in_.peek().kind) {
      case Tok::skip: in_.take(); return in_.tree().skip();
      case Tok::assert_: in_.take(); return in_.tree().make(Op::assert_, terms_.assertion());
      case Tok::assume: in_.take(); return in_.tree().assume(terms_.assertion());
      case Tok::if_: return conditional();
      case Tok::while_: return while_loop();
      case Tok::do_:
        Cursor::fail(in_.peek(), "expected a statement; 'do ... while' loops are not supported");
      default: refuse_dashes_before_word(in_); in_.expected("a statement");
    }
  }

  /// `Inv(P)` belongs to the loop whose body it begins, or else to the loop that follows it.
  void invariant_call() {
    if (unbegun_loop_ == nullptr && next_invariant_at_ == nullptr) next_invariant_at_ = &in_.peek();
    Term& invariant = unbegun_loop_ != nullptr ? *unbegun_loop_ : next_invariant_;
    invariant = annotations_.conjoin(invariant, annotations_.call());
  }

  void refuse_stray_invariant() const {
    if (next_invariant_at_ == nullptr) return;
    Cursor::fail(
        *next_invariant_at_,
        "an invariant belongs just before its loop, after the loop's test, or first in its body");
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
    close_group(opener);
    if (inside.parts.empty()) return in_.located(in_.tree().skip(), opener);
    return in_.tree().sequence(inside.parts);
  }

  void close_group(const Token& opener) {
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
    indentation_.seal();
  }

  /// Takes `then` or `do`. C leaves it out, after a bracketed test or before a brace.
  Body body_after(Tok keyword, Body usual) {
    if (in_.accept(keyword)) return usual;
    const Tok last = in_.previous().kind;  // A `;` may end `Inv(P)`.
    const bool is_c_like =
        in_.at(Tok::open_brace) || last == Tok::close_paren || last == Tok::semicolon;
    if (!is_c_like || in_.peek().ends_block())
      in_.missing(keyword == Tok::then ? "'then'" : "'do'");
    return Body::open;
  }

  Term body(Body kind, const Token& opener) {
    const DeclarationParser::Scope scope(declarations_, opener);
    indentation_.seal();
    const Token* outer = std::exchange(innermost_, &opener);
    const Term c = kind == Body::closed ? closed_body(opener) : open_body(opener);
    refuse_stray_invariant();
    innermost_ = outer;
    return c;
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
    const bool is_loop = opener.opens_loop();
    if (!in_.at(Tok::end) && !in_.at(is_loop ? Tok::end_while : Tok::end_if)) {
      in_.expected(fmt::format("';', or '{}' to close the {} on line {}", is_loop ? "done" : "end",
                               noun(opener), opener.line));
    }
    const bool names_opener =
        in_.peek(1).kind == (is_loop ? Tok::while_ : Tok::if_) ||
        (is_loop && lower_case(in_.text(in_.peek(1))) == lower_case(in_.text(opener)));
    const bool is_repeated = in_.at(Tok::end) && names_opener && !in_.peek(1).starts_line;
    if (is_repeated) in_.take();  // `end if`, `end while`
    indentation_.close(opener, body, in_.take());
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

  /// What follows a loop's test.
  struct LoopRest {
    Term invariant;
    Term variant;
    Com body;
  };

  LoopRest loop_rest(const Token& opener, Term guard) {
    const AnnotationParser::LoopClauses clauses = annotations_.clauses();
    const Body kind = body_after(Tok::do_, reading_.while_body);
    Term invariant =
        clauses.invariant ? clauses.invariant : annotations_.leading_invariant(guard, kind);
    // Where invariants stand before their loops, one that begins this body is an inner loop's.
    if (std::exchange(next_invariant_at_, nullptr) == nullptr) unbegun_loop_ = &invariant;
    invariant = annotations_.conjoin(std::exchange(next_invariant_, {}), invariant);
    while (kind == Body::open && annotations_.at_invariant_call()) {
      invariant = annotations_.conjoin(invariant, annotations_.call());
      in_.accept(Tok::semicolon);
    }
    const Token& first = in_.peek();
    const Com repeated(body(kind, opener));
    unbegun_loop_ = nullptr;
    if (kind == Body::closed) close(opener, first);
    return {invariant, clauses.variant, repeated};
  }

  Term while_loop() {
    const Cursor::Nesting nesting(in_);
    const Token& opener = in_.take();
    const Term guard = terms_.test();
    const LoopRest rest = loop_rest(opener, guard);
    return in_.tree().while_(guard, rest.body, rest.invariant, rest.variant);
  }

  void for_loop(std::vector<Term>& into) {
    const Cursor::Nesting nesting(in_);
    const Token& opener = in_.take();
    const DeclarationParser::Scope scope(declarations_, opener);
    ForHead head = for_heads_.head(opener);
    const LoopRest rest = loop_rest(opener, head.guard);
    for_heads_.fix_turns(head, rest.body, opener);
    std::vector<Term> turn;
    for (const Term c : Statements{rest.body}) turn.push_back(c);
    turn.insert(turn.end(), head.step.begin(), head.step.end());
    into.insert(into.end(), head.start.begin(), head.start.end());
    into.push_back(in_.located(
        in_.tree().while_(head.guard, in_.tree().sequence(turn), rest.invariant, rest.variant),
        opener));
  }

  Reading reading_;
  Cursor in_;
  ExpressionParser terms_;
  AnnotationParser annotations_;
  DeclarationParser declarations_;
  SimpleParser simple_;
  ForParser for_heads_;
  FrameParser frame_;
  Indentation indentation_;
  const Token* innermost_ = nullptr;  // The conditional or the loop whose body is being read.
  Term* unbegun_loop_ = nullptr;      // The invariant of a loop whose body has no command yet.
  Term next_invariant_;               // Of the loop that must come next.
  const Token* next_invariant_at_ = nullptr;
};

}  // namespace

Parse parse_as(Reading reading, const Source& source, const Lexed& lexed, const Grammar& grammar) {
  return CommandParser(reading, source, lexed, grammar).parse();
}

}  // namespace imp
