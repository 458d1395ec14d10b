#include "src/c/statements.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include <fmt/format.h>

namespace imp::c {
namespace {

using StatementKind = Statement::Kind;

class StatementParser {
 public:
  explicit StatementParser(ExpressionParser in) : in_(in) {}

  Statement block() {
    Statement s{StatementKind::block, in_.peek()};
    in_.expect("{");
    return rest_of(std::move(s));
  }

 private:
  Statement rest_of(Statement s) {
    while (!in_.accept("}")) {
      if (in_.peek().kind == TokenKind::annotation || is_at_invariant()) {
        annotation(s.parts);
      } else if (is_at_declaration()) {
        declaration(s.parts);
      } else {
        s.parts.push_back(statement());
      }
    }
    refuse_stray_annotation();
    return s;
  }

  [[nodiscard]] bool is_at_declaration() const {
    const Token& first = in_.peek();
    const bool is_named_type =
        first.kind == TokenKind::word && in_.peek(1).kind == TokenKind::word &&
        (first.text.ends_with("_t") || first.is_any({"FILE", "uint", "BOOL", "string"}));
    return in_.is_type(first) || is_named_type;
  }

  void declaration(std::vector<Statement>& into) {
    refuse_stray_annotation();
    do {
      const Token& word = in_.take();
      if (word.is_any({"static", "extern", "typedef"}))
        refuse(word, fmt::format("'{}' inside a function is not supported", word.text));
      if (!in_.is_type(word) || (is_specifier(word) && type_of({&word, 1}, {}) != Type::int_))
        refuse(word, fmt::format("the type '{}' is not supported; only int is", word.text));
    } while (in_.is_type(in_.peek()));
    do {
      if (in_.peek().is_any({"*", "("})) refuse(in_.peek(), "pointers are not supported");
      if (in_.peek().kind != TokenKind::word) in_.missing("a name");
      Statement& s = into.emplace_back(Statement{StatementKind::declaration, in_.take()});
      if (in_.peek().is("[")) refuse(in_.peek(), "arrays are not supported");
      if (in_.peek().is_any({"(", "__attribute__"}))
        refuse(in_.peek(), "this form of declaration is not supported");
      if (in_.accept("=")) s.value = in_.int_value();
    } while (in_.accept(","));
    in_.expect(";");
  }

  /// Some collections of benchmarks write `Inv(P);` before a loop, or first in its body.
  [[nodiscard]] bool is_at_invariant(std::size_t ahead = 0) const {
    return in_.peek(ahead).is("Inv") && in_.peek(ahead + 1).is("(");
  }

  void annotation(std::vector<Statement>& into) {
    if (!in_.take().is("Inv")) {
      while (in_.peek().kind != TokenKind::annotation_end) clause(into);
      in_.take();
      return;
    }
    invariants_.push_back(in_brackets());
    in_.expect(";");
  }

  void clause(std::vector<Statement>& into) {
    const bool is_of_loop = in_.accept("loop");
    const Token& word = in_.take();
    if (!is_of_loop && word.is("assert")) {
      into.push_back({StatementKind::assertion, word, in_.assertion()});
    } else if (is_of_loop && word.is("invariant")) {
      invariants_.push_back(in_.assertion());
    } else if (is_of_loop && word.is("variant") && !variant_) {
      variant_ = in_.assertion();
    } else {
      refuse(word, fmt::format("the annotation '{}' is not supported", word.text));
    }
    if (!in_.accept(";") && in_.peek().kind != TokenKind::annotation_end)
      refuse(in_.peek(), "this annotation is not supported: expected ';'");
  }

  void refuse_stray_annotation() const {
    if (!invariants_.empty()) refuse(invariants_[0].token, "no loop follows this invariant");
    if (variant_) refuse(variant_->token, "no loop follows this variant");
  }

  Expression in_brackets() {
    in_.expect("(");
    Expression e = in_.expression();
    in_.expect(")");
    return e;
  }

  std::optional<Expression> expression_before(std::string_view closer) {
    std::optional<Expression> e;
    if (!in_.peek().is(closer)) e = in_.expression();
    in_.expect(closer);
    return e;
  }

  Statement statement() {
    const ExpressionParser::Nested nested(in_);
    const Token& first = in_.peek();
    // To C it is a comment, so the statement after it is still the body.
    if (first.kind == TokenKind::annotation) {
      Statement both{StatementKind::block, first};
      annotation(both.parts);
      both.parts.push_back(statement());
      return both;
    }
    if (first.is_any({"while", "for", "do"})) return loop();
    refuse_stray_annotation();
    if (first.is("{")) return block();
    if (first.is("if")) return conditional();
    if (first.is_any({"switch", "goto", "case", "default"}))
      refuse(first, fmt::format("'{}' is not supported", first.text));
    if (in_.accept("return")) return {StatementKind::return_, first, expression_before(";")};
    if (in_.accept("break") || in_.accept("continue")) {
      in_.expect(";");
      return {first.is("break") ? StatementKind::break_ : StatementKind::continue_, first};
    }
    // With no `goto`, a label means nothing.
    if (first.kind == TokenKind::word && in_.peek(1).is(":")) {
      in_.take();
      in_.take();
      return statement();
    }
    std::optional<Expression> e = expression_before(";");
    return {e ? StatementKind::expression : StatementKind::block, first, std::move(e)};
  }

  Statement conditional() {
    Statement s{StatementKind::if_, in_.take()};
    s.value = in_brackets();
    s.parts.push_back(statement());
    s.parts.push_back(in_.accept("else") ? statement() : Statement{StatementKind::block, s.token});
    return s;
  }

  Statement loop() {
    Statement s{.kind = StatementKind::while_,
                .token = in_.take(),
                .invariants = std::exchange(invariants_, {}),
                .variant = std::exchange(variant_, std::nullopt)};
    Statement outer{StatementKind::block, s.token};
    if (s.token.is("while")) s.value = in_brackets();
    if (s.token.is("for")) {
      in_.expect("(");
      if (is_at_declaration()) {
        declaration(outer.parts);
      } else if (std::optional<Expression> start = expression_before(";")) {
        outer.parts.push_back({StatementKind::expression, s.token, std::move(start)});
      }
      s.value = expression_before(";");
      s.step = expression_before(")");
    }
    s.parts.push_back(body(s));
    if (s.token.is("do")) {
      s.kind = StatementKind::do_;
      in_.expect("while");
      s.value = in_brackets();
      in_.expect(";");
    }
    outer.parts.push_back(std::move(s));
    return outer;
  }

  Statement body(Statement& loop) {
    if (!in_.peek().is("{") || !is_at_invariant(1)) return statement();
    Statement s{StatementKind::block, in_.take()};
    while (is_at_invariant()) annotation(s.parts);
    std::ranges::move(std::exchange(invariants_, {}), std::back_inserter(loop.invariants));
    return rest_of(std::move(s));
  }

  ExpressionParser in_;
  // For the next loop.
  std::vector<Expression> invariants_;
  std::optional<Expression> variant_;
};

}  // namespace

Statement parse_body(ExpressionParser parser) { return StatementParser(parser).block(); }

}  // namespace imp::c
